import { html } from "lit";
import { customElement } from "lit/decorators.js";
import { Dialog } from "../core/dialog";
import { Form } from "../core/form";
import { t } from "../core/text";

/** Asks for a new passphrase twice, since a slip would make the file useless. */
@customElement("tapgate-seal-dialog")
export class SealDialog extends Dialog {
  purpose = "";
  seal: (passphrase: string) => Promise<void> = async () => undefined;
  private readonly form = new Form(this, { passphrase: "", again: "" });

  protected get heading() {
    return this.purpose;
  }

  protected override get saveLabel() {
    return t("download");
  }

  protected body() {
    const secret = { type: "password", required: true } as const;
    return html`${this.form.text("passphrase", t("passphrase"), { ...secret, hint: t("passphrase.hint") })}
    ${this.form.text("again", t("passphrase.again"), secret)}`;
  }

  protected override async save() {
    const { passphrase, again } = this.form.values;
    if (passphrase !== again) throw new Error(t("passphrase.differ"));
    await this.seal(passphrase);
    this.finish();
  }
}
