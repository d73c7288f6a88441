import './theme/theme.css';
import './controls/controls.css';
import { createRoot } from 'react-dom/client';
import { App } from './shell/app.js';
import { listenForCommands } from './shell/commands.js';
import { followWindow } from './shell/window.js';
import { followSource } from './solve/live-probe.js';
import { followSlice } from './solve/live-slice.js';
import { followState } from './store/app-state.js';
import { followWork } from './store/layout.js';
import { followTheme } from './theme/theme.js';
import { followGestures } from './store/gesture.js';
import { followPage } from './store/page.js';

followTheme();
followWindow();
followGestures();
followPage();
followWork();
followSource();
followSlice();
listenForCommands();
followState();

const root = document.getElementById('root');
if (root) createRoot(root).render(<App />);
