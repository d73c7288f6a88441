import { pageStore } from '../store/page.js';

export const usePhysicsChoices = pageStore('physics', {});
