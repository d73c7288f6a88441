import './stage.css';
import { Camera } from 'lucide-react';
import { type ReactNode } from 'react';
import { formatFrequency } from '../../main/contract/format.js';
import { editDraft, refinementOf, roundedOnBody, useDraft } from '../body/refinement-draft.js';
import { FailureNotice } from '../controls/failure-notice.js';
import { Notice } from '../controls/notice.js';
import { Segmented } from '../controls/segmented.js';
import { exportImage } from '../files/exports.js';
import { conditionSummary } from '../materials/conditions.js';
import { clickFace, usePainting } from '../materials/painting.js';
import { useLobes } from '../results/shown-plot.js';
import { useExcitation } from '../solve/excitation.js';
import { CutFields } from '../spaces/cut-fields.js';
import { useSpaceList } from '../spaces/space-list.js';
import { isSolvable, useAppState } from '../store/app-state.js';
import { attempt } from '../store/failures.js';
import { useLayout, type ViewMode } from '../store/layout.js';
import { useTheme } from '../theme/theme.js';
import { Viewport } from '../view/viewport.js';
import { usePointPicker } from '../workflow/job.js';
import { useParts } from './use-parts.js';
import { usePointSources } from './use-point-sources.js';
import { useSlice } from './use-slice.js';
import { useSpaceCut } from './use-space-cut.js';
import { useSurface } from './use-surface.js';
import { useTree } from './use-tree.js';
import { viewport } from './viewport-handle.js';
import type { BodyReport, Settings } from '../../main/contract/state.js';
import type { DrawnPlane } from '../view/planes.js';
import { useMovables, usePlanes } from './use-movables.js';
import { IconButton } from '../controls/icon-button.js';

function FactorizationNotices(): ReactNode {
  const factorization = useAppState((state) => (state.run ? undefined : state.factorization));
  if (!factorization) return null;
  const { isOutOfDate, settings, summary } = factorization;
  return (
    <>
      {isOutOfDate && (
        <Notice tone="warning">
          <strong>The body or a setting has changed.</strong> The field, the live pattern and new
          sweeps still use the last factorization ({formatFrequency(settings.frequency)},{' '}
          {conditionSummary(settings)}) until you factor again.
        </Notice>
      )}
      {summary.warnings.length > 0 && (
        <Notice tone="warning">
          <strong>Accuracy warning.</strong> {summary.warnings.join(' ')}
        </Notice>
      )}
    </>
  );
}

function useViewModes(): { value: ViewMode; label: string; isDisabled: boolean }[] {
  const isRefinable = useAppState(
    ({ jobForecast }) => jobForecast.status === 'ready' || jobForecast.status === 'pending',
  );
  const isFactored = useAppState(({ factorization }) => factorization !== undefined);
  const lobes = useLobes();
  const hasSpaces = useSpaceList(({ spaces }) => spaces.length > 1);
  return [
    { value: 'body', label: 'Geometry', isDisabled: false },
    { value: 'spaces', label: 'Spaces', isDisabled: !hasSpaces },
    { value: 'resolution', label: 'Resolution', isDisabled: !isRefinable },
    { value: 'order', label: 'Patch order', isDisabled: !isRefinable },
    { value: 'field', label: 'Surface field', isDisabled: !isFactored },
    { value: 'slice', label: 'Slice', isDisabled: !isFactored },
    { value: 'lobes', label: 'Lobes', isDisabled: !lobes },
  ];
}

function planesOf({ planes = [], baffle }: Settings, report: BodyReport | undefined): DrawnPlane[] {
  return [
    ...planes.map(({ axis, offset, condition }) => ({ axis, offset, kind: condition })),
    ...(baffle ? [{ ...baffle, kind: 'rigid' as const }] : []),
    ...(report?.mirrors ?? []).map((axis) => ({ axis, offset: 0, kind: 'mirror' as const })),
  ];
}

export function Stage(): ReactNode {
  const theme = useTheme();
  const modes = useViewModes();
  const chosen = useLayout(({ view }) => view);
  const mode = modes.some(({ value, isDisabled }) => value === chosen && !isDisabled)
    ? chosen
    : 'body';
  const surface = useSurface(mode);
  const tree = useTree();
  const lobes = useLobes();
  const source = useExcitation((typed) => (typed.kind === 'planeWaves' ? typed.source : undefined));
  const pointSources = usePointSources();
  const slice = useSlice();
  const isLive = mode === 'field' || mode === 'slice';
  const problems = useAppState((state) =>
    isSolvable(state) ? undefined : state.body?.report.problems,
  );
  const report = useAppState(({ body }) => body?.report);
  const settings = useAppState(
    (state) => (isLive ? state.factorization?.settings : undefined) ?? state.settings,
  );
  const walls = usePlanes();
  const others = useMovables(isLive, mode === 'slice' ? slice : undefined, walls);
  const spaceCut = useSpaceCut();
  const cut = mode === 'spaces' ? spaceCut : undefined;
  const { drawnMesh, point, turnable } = useParts(surface.mesh, mode === 'body');
  const movables = {
    ...others,
    planes: others.planes.concat(cut?.handle ?? []),
    points: others.points.concat(point ?? []),
    turnable,
  };
  const marker = useLayout((layout) => layout.marker);
  const draft = useDraft();
  const drafted = draft && refinementOf(draft);
  const kept = useAppState(({ settings }) => settings.localRefinements) ?? [];
  const isRefined = mode === 'resolution' || mode === 'order';
  const balls = [...(isRefined ? kept : []), ...(drafted ? [drafted] : [])].filter(
    (refinement) => 'centre' in refinement,
  );
  const isPicking = draft && draft.region === undefined;
  const pickPoint = usePointPicker();
  const isPainting = usePainting() && mode === 'body';
  return (
    <section className="column stage" aria-label="View">
      <div className="line toolbar">
        <Segmented
          label="Show"
          value={mode}
          options={modes}
          onChange={(view) =>
            useLayout.setState({ view, ...(view === 'slice' && { step: 'solve' }) })
          }
        />
        <IconButton
          icon={Camera}
          label="View PNG"
          onClick={() =>
            attempt('view', () => exportImage('view.png', viewport.current?.capturePng()))
          }
        />
      </div>
      {cut && <CutFields />}
      <div className="banners">
        <FactorizationNotices />
        {chosen === 'lobes' && !lobes && (
          <Notice tone="warning">
            Lobes are drawn only for a ticked result of this body that spans both angles.
          </Notice>
        )}
        <FailureNotice place="view" />
        {mode === 'slice' && <FailureNotice place="slice" />}
      </div>
      <div className="stage-view">
        <Viewport
          ref={viewport}
          theme={theme}
          {...surface}
          drawnMesh={drawnMesh}
          cut={cut?.drawn}
          problems={mode === 'body' ? problems : undefined}
          marker={mode === 'body' ? marker : undefined}
          balls={balls}
          planes={planesOf(
            isLive ? settings : { ...settings, planes: walls.planes },
            cut ? undefined : report,
          )}
          hasInside={
            !!settings.interior || (!!(report?.nesting ?? report?.junctions) && mode === 'body')
          }
          onPick={
            isPicking
              ? ({ point }) => editDraft({ centre: roundedOnBody(point) })
              : isPainting
                ? ({ owner }) => clickFace(owner)
                : pickPoint && (({ point }) => pickPoint(point))
          }
          tree={mode === 'body' ? tree : undefined}
          source={isLive ? source : mode === 'lobes' ? lobes?.source : undefined}
          movables={movables}
          pointSources={isLive ? pointSources : undefined}
          slice={mode === 'slice' ? slice : undefined}
          lobes={mode === 'lobes' ? lobes : undefined}
        />
      </div>
    </section>
  );
}
