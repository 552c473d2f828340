import { fromUtf8 } from "../../host/bytes.js";
import type { ElementType } from "../../values/element-type.js";
import { badListValue, listValueOf } from "../editing/list-input.js";
import type { DefinedTransfer } from "../items.js";
import { fail, IOSTAT } from "../status.js";
import { callDefined } from "./defined.js";
import { ListScanner, type Token } from "./list-scanner.js";
import { Reader } from "./reader.js";

/** List-directed input. */
export class ListReader extends Reader {
  private readonly scanner = new ListScanner(this.channel, false);
  private item = 0;
  private token: Token | undefined = undefined;
  /** How many more items get the same token. After a slash, all the rest get none. */
  private repeatsLeft = 0;

  value<T>(type: ElementType<T>, current: T): T {
    this.item++;
    if (this.repeatsLeft > 0) this.repeatsLeft--;
    else this.advance(type);
    let { token } = this;
    if (token === undefined) return current;
    if (type.kind === 4 && this.channel.unit?.utf8) token = { ...token, text: fromUtf8(token.text) };
    return listValueOf(token, type, current, this.channel.modes, this.item) ?? badListValue(type, this.item);
  }

  defined(procedure: DefinedTransfer): void {
    this.item++;
    if (this.repeatsLeft !== Infinity && this.scanner.peekValue() !== "/")
      callDefined(this, procedure, "LISTDIRECTED", []);
  }

  private advance(type: ElementType<unknown>): void {
    const { scanner } = this;
    const ended = scanner.peekValue() === "/";
    const count = ended ? Infinity : (scanner.repeatCount() ?? 1);
    if (count === 0) fail(IOSTAT.badValue, `Zero repeat count in item ${this.item} of list input`);
    if (type.category !== "character" && scanner.match(/['"]/y)) badListValue(type, this.item);
    const token = ended ? undefined : scanner.token(type.category === "complex");
    this.token = token === null ? badListValue(type, this.item) : token;
    this.repeatsLeft = count - 1;
  }
}
