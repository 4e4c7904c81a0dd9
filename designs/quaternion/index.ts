// The quaternion multipliers.
export { planeCordic, quaternionMultiplier } from './multiplier/core.js';
export { compareQuaternionSchemes } from './multiplier/driver.js';
export type { QuaternionMultiplierOptions } from './multiplier/options.js';
