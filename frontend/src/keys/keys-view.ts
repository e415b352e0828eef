import { html, nothing } from "lit";
import { customElement, state } from "lit/decorators.js";
import { download } from "../core/files";
import { button } from "../core/form";
import { Part } from "../core/part";
import { site } from "../core/site";
import { t, today } from "../core/text";
import "./named-keys";
import { RestoreDialog } from "./restore-dialog";
import { SealDialog } from "./seal-dialog";
import "./site-key";

@customElement("tapgate-keys")
export class KeysView extends Part {
  @state() private restored = false;

  private backUp() {
    const seal = async (passphrase: string) =>
      download(
        `tapgate-${today()}.backup`,
        await site.ask<{ base64: string }>("backup", { passphrase }),
      );
    return new SealDialog().show(this, { purpose: t("backup.make"), seal });
  }

  private async restore() {
    this.restored = await new RestoreDialog().show(this);
  }

  protected override render() {
    return html`<div class="row"><h2>${t("keys.title")}</h2></div>
      <div class="cards">
        <tapgate-site-key></tapgate-site-key>
        <tapgate-named-keys></tapgate-named-keys>
      </div>
      <section class="card stack">
        <div>
          <h3>${t("backup.title")}</h3>
          <small>${t("backup.hint")}</small>
        </div>
        ${this.restored ? html`<p class="alert success" role="status">${t("event.backup_restored")}</p>` : nothing}
        <div class="row">
          ${button(t("backup.make"), () => this.backUp(), "primary")}
          ${button(t("backup.restore"), () => this.restore())}
        </div>
      </section>`;
  }
}
