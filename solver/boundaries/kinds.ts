// Every kind of boundary, under the name that it is written with.
export { absorption } from './absorption.js';
export { admittance } from './admittance.js';
export { fluid } from './fluid.js';
export { impedance, table } from './impedance.js';
export { lining } from './lining.js';
export { porous } from './porous.js';
export { rigid, soft } from './lossless.js';
export { cloth, limp, open, transfer } from './sheets.js';
export { perforate } from './perforate.js';
export { shell, solid } from './elastic.js';
