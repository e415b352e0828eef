import { html } from "lit";
import { customElement, state } from "lit/decorators.js";
import { Dialog } from "../core/dialog";
import { personName } from "../core/names";
import { t } from "../core/text";
import "../parts/tap";

@customElement("tapgate-tap-dialog")
export class TapDialog extends Dialog {
  person = "";
  @state() private added = false;

  protected get heading() {
    return t("tap.heading", { name: personName(this.person) });
  }

  protected body() {
    return this.added
      ? html`<p class="alert success" role="status">${t("tap.done")}</p>`
      : html`<tapgate-tap
          .person=${this.person}
          @added=${() => (this.added = true)}
        ></tapgate-tap>`;
  }
}
