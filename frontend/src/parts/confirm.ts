import { html } from "lit";
import { customElement } from "lit/decorators.js";
import { Dialog } from "../core/dialog";

@customElement("tapgate-confirm")
class Confirm extends Dialog {
  verb = "";
  question = "";
  work: () => Promise<unknown> = async () => undefined;

  protected get heading() {
    return this.verb;
  }

  protected override get saveLabel() {
    return this.verb;
  }

  protected override get dangerous() {
    return true;
  }

  protected body() {
    return html`<p>${this.question}</p>`;
  }

  protected override async save() {
    await this.work();
    this.finish();
  }
}

/** Ask before a destructive step, with the focus on Cancel. Tells whether it was done. */
export function confirm(from: Element, verb: string, question: string, work: Confirm["work"]) {
  return new Confirm().show(from, { verb, question, work });
}
