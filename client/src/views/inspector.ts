import type { Slice, SliceRequest, SourceLine } from "../../../server/src/runner/session-protocol.js";
import type { InspectRequest, SliceAnswer } from "../shared/messages.js";
import { unpackSlice } from "../shared/slices.js";
import { formatPlace } from "../shared/wording.js";
import { link } from "./dom.js";

/** A view's way to the live arrays and to the source. */
export class Inspector {
  private readonly waiting = new Map<string, (answer: SliceAnswer) => void>();

  constructor(private readonly send: (request: InspectRequest) => void) {}

  slice(request: SliceRequest): Promise<Slice> {
    const ticket = crypto.randomUUID();
    return new Promise((resolve, reject) => {
      this.waiting.set(ticket, ({ slice, error }) => (slice ? resolve(unpackSlice(slice)) : reject(new Error(error))));
      this.send({ type: "slice", ticket, request });
    });
  }

  receive(answer: SliceAnswer): void {
    this.waiting.get(answer.ticket)?.(answer);
    this.waiting.delete(answer.ticket);
  }

  reveal(at: SourceLine): void {
    this.send({ type: "reveal", at });
  }

  linkTo(at: SourceLine): HTMLElement {
    return link(formatPlace(at), () => this.reveal(at));
  }
}
