// Refreshes dist/ without compiling the addon.
import { bundleProduct } from './bundling.js';

await bundleProduct();
