// Short whole jobs, against the last release in the same run.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseCsv } from '../support/csv-rows.js';
import { projectRoot } from '../support/project-root.js';
import { echolu, printTable, secondsOf, verdict, withFolder } from './measure.js';
import { LAST_RELEASE, releasedProgram } from './release.js';

const ROUNDS = 3;
/** The least of three times still varies by this much. */
const NOISE = 1.1;

const example = (name: string) => join(projectRoot, 'assets/examples', name);
const speaker = `${example('speaker-half.msh')} --mirror y --medium air --piston driver=0.01,0,0`;

const studyIn = (folder: string) => {
  const outputs = [
    'kind = "levels", receivers = { azimuths = "0:180:15", elevations = 0 }',
    'kind = "power"',
    'kind = "points", points = [1, 0, 0, 0, 1, 0]',
  ].map(
    (result, at) => `[[outputs]]
file = "${at}.csv"
excitation = { kind = "vibration", pistons = [{ region = "driver", velocity = [0.01, 0, 0] }] }
result = { ${result} }`,
  );
  const body = `body = { source = ${JSON.stringify(example('speaker-half.msh'))}, mirror = ["y"] }`;
  const head = ['frequencies = [500, 1000]', body, 'settings = { medium = "air" }'];
  writeFileSync(join(folder, 'study.toml'), [...head, ...outputs].join('\n'));
  return join(folder, 'study.toml');
};

const jobs: Record<string, (folder: string) => string[]> = {
  'A loudspeaker at 2 kHz, and 72 directions': (folder) => [
    `sweep ${speaker} --frequency 2kHz --levels --azimuth 0:355:5 -o ${folder}/a.csv`,
  ],
  'A hull factored, and then one pattern': (folder) => [
    `factor ${example('submarine.msh')} --frequency 150 -o ${folder}/a.echolu`,
    `solve ${folder}/a.echolu --source 30,0 --azimuth 0:359:1 -o ${folder}/a.csv`,
  ],
  'A swimbladder factored, and then 360 echoes': (folder) => [
    `factor ${example('swimbladder.stl')} --unit mm --frequency 38kHz --boundary soft -o ${folder}/a.echolu`,
    `solve ${folder}/a.echolu --monostatic --azimuth 0:359:1 -o ${folder}/a.csv`,
  ],
  'A loudspeaker at 40 frequencies': (folder) => [
    `sweep ${speaker} --frequency 50:800:40log --levels --azimuth 0,90 -o ${folder}/a.csv`,
  ],
  'Three outputs of one drive, at two frequencies': (folder) => [`run ${studyIn(folder)}`],
};

const smoothResponses = {
  'A loudspeaker, 50 Hz to 1 kHz': `${speaker} --frequency 50:1000:100log --levels`,
  'A soft sphere, ka = 0.2 to 2':
    'shape:sphere,radius=1 --boundary soft --wavenumber 0.2:2:0.02 --monostatic',
};

type Programs = [now: undefined, before: string];

function compareTimes(programs: Programs): void {
  const rows = Object.entries(jobs).map(([name, linesIn]) => {
    // The two take turns, so that a busy spell of the machine slows both.
    const rounds = Array.from({ length: ROUNDS }, () =>
      programs.map((program) =>
        withFolder((folder) =>
          linesIn(folder).reduce((sum, line) => sum + secondsOf(`${line} --threads 1`, program), 0),
        ),
      ),
    );
    const [now, before] = programs.map((_, at) => Math.min(...rounds.map((round) => round[at])));
    const ratio = now / before;
    return [name, now.toFixed(1), before.toFixed(1), ratio.toFixed(2), verdict(ratio <= NOISE)];
  });
  printTable(`Whole jobs on one core, in seconds: the least of ${ROUNDS} runs`, [
    ['', 'Now', LAST_RELEASE, 'Ratio', `≤ ${NOISE}`],
    ...rows,
  ]);
}

function compareSolves(programs: Programs): void {
  const rows = Object.entries(smoothResponses).map(([name, job]) => {
    const [now, before] = programs.map(
      (program) =>
        parseCsv(echolu(`sweep ${job} --azimuth 0 --errors`, {}, program)).filter(
          (row) => !row.interpolated,
        ).length,
    );
    return [name, now, before, verdict(now <= before)];
  });
  printTable('The frequencies that a smooth response solves', [
    ['', 'Now', LAST_RELEASE, 'No more'],
    ...rows,
  ]);
}

export function releases(): void {
  const programs: Programs = [undefined, releasedProgram(LAST_RELEASE)];
  compareTimes(programs);
  compareSolves(programs);
}
