import { useState } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { Plane, Vector } from '../../main/contract/state.js';
import { pointText } from '../../main/contract/values.js';
import { microphonesText, outputKinds, useResponseForm } from '../response/response-form.js';
import { moveSource, useExcitation } from '../solve/excitation.js';
import { useAppState } from '../store/app-state.js';
import { useLayout } from '../store/layout.js';
import { changeSettings } from '../store/settings.js';
import type { Movables } from '../view/handles.js';
import type { SliceView } from '../view/viewport.js';

const MOST_HANDLES = 16;

/** A plane moves on screen while it is dragged, and in the settings once it is let go. */
export function usePlanes(): {
  planes: Plane[];
  onMove: (axis: Plane['axis'], offset: number, isDragging: boolean) => void;
} {
  const given = useAppState(({ settings }) => settings.planes);
  const [dragged, setDragged] = useState<Pick<Plane, 'axis' | 'offset'>>();
  const moved = (planes: Plane[] = [], change = dragged): Plane[] =>
    planes.map((plane) => (plane.axis === change?.axis ? { ...plane, ...change } : plane));
  return {
    planes: moved(given),
    onMove(axis, offset, isDragging) {
      setDragged(isDragging ? { axis, offset } : undefined);
      if (!isDragging)
        changeSettings(({ planes }) => ({ planes: moved(planes, { axis, offset }) }));
    },
  };
}

/** Each thing gets its handle while its step is open, or while its field is on show. */
export function useMovables(
  isLive: boolean,
  slice: SliceView | undefined,
  walls: ReturnType<typeof usePlanes>,
): Movables {
  const step = useLayout((layout) => layout.step);
  const { kind, source, pointSources } = useExcitation(
    useShallow((form) => ({
      kind: form.kind,
      source: form.source,
      pointSources: form.pointSources,
    })),
  );
  const { outputs, microphones } = useResponseForm();
  const hasSources = isLive || step === 'solve' || step === 'response';
  const heard =
    step === 'response' && outputs.some((output) => outputKinds()[output.kind].hasMicrophones)
      ? (microphonesText.safeParse(microphones).data ?? [])
      : [];
  const sources = hasSources && kind === 'pointSources' ? pointSources : [];
  return {
    directions: [
      ...(isLive && kind === 'planeWaves'
        ? [{ label: 'Source direction', source, onChange: moveSource }]
        : []),
      ...(slice?.turning
        ? [{ label: 'Slice normal', source: slice.turning.normal, onChange: slice.turning.onTurn }]
        : []),
    ],
    planes: [
      ...(slice ? [{ label: 'Slice handle', plane: slice.plane, onMove: slice.onMove }] : []),
      ...(step === 'physics' && !isLive ? walls.planes : []).map(({ axis, offset }) => ({
        label: `Plane across ${axis} handle`,
        plane: {
          normal: [Number(axis === 'x'), Number(axis === 'y'), Number(axis === 'z')] as Vector,
          offset,
        },
        onMove: (next: number, isDragging: boolean) => walls.onMove(axis, next, isDragging),
      })),
    ],
    points: [
      ...sources.slice(0, MOST_HANDLES).flatMap((own, at) => {
        const position = pointText.safeParse(own.position).data;
        const onMove = (next: Vector): void =>
          useExcitation.setState({
            pointSources: pointSources.with(at, { ...own, position: next.join(', ') }),
          });
        return position
          ? { label: `Source ${at + 1}`, kind: 'source' as const, position, onMove }
          : [];
      }),
      ...heard.slice(0, MOST_HANDLES).map((position, at) => ({
        label: `Microphone ${at + 1}`,
        kind: 'microphone' as const,
        position,
        onMove: (next: Vector) =>
          useResponseForm.setState({
            microphones: heard
              .with(at, next)
              .map((point) => point.join(', '))
              .join('; '),
          }),
      })),
    ],
  };
}
