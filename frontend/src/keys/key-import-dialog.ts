import { html } from "lit";
import { customElement } from "lit/decorators.js";
import { Dialog } from "../core/dialog";
import { upload } from "../core/files";
import { Form } from "../core/form";
import { site } from "../core/site";
import { hasCode, t } from "../core/text";
import { confirm } from "../parts/confirm";

@customElement("tapgate-key-import-dialog")
export class KeyImportDialog extends Dialog {
  private readonly form = new Form(this, { file: null as File | null, passphrase: "" });

  protected get heading() {
    return t("site_key.import");
  }

  protected override get saveLabel() {
    return t("import");
  }

  protected body() {
    return html`${this.form.file("file", t("file"))}
    ${this.form.text("passphrase", t("passphrase"), { type: "password", required: true })}`;
  }

  protected override async save() {
    const { file, passphrase } = this.form.values;
    const fields = { export: await upload(file), passphrase };
    try {
      await site.run("import_site_key", fields);
    } catch (error) {
      if (!hasCode(error, "needs_confirmation")) throw error;
      const replace = () => site.run("import_site_key", { ...fields, confirm: true });
      if (!(await confirm(this, t("site_key.replace"), t("site_key.replace_warning"), replace)))
        return;
    }
    this.finish();
  }
}
