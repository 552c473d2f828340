// translate/ still imports these from here.
export { findResizes, type Resize } from "../analysis/resize/index.js";
