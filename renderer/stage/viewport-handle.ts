import { createRef } from 'react';
import type { ViewportHandle } from '../view/viewport.js';

export const viewport = createRef<ViewportHandle>();
