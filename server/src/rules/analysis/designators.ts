// translate/ still imports these from here.
export { isSame, pathOf } from "../../analysis/designators.js";
