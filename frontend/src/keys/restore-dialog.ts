import { html, nothing } from "lit";
import { customElement, state } from "lit/decorators.js";
import { Dialog } from "../core/dialog";
import { upload } from "../core/files";
import { Form } from "../core/form";
import { site } from "../core/site";
import { joined, showTime, t } from "../core/text";
import type { Fields } from "../core/types";

interface Summary extends Record<"doors" | "people" | "rules" | "keys", number> {
  time: string;
  missing_readers: string[];
  replaces_site_key: boolean;
}

@customElement("tapgate-restore-dialog")
export class RestoreDialog extends Dialog {
  @state() private opened?: { summary: Summary; fields: Fields };
  private readonly form = new Form(this, { file: null as File | null, passphrase: "" });

  protected get heading() {
    return t("backup.restore");
  }

  protected override get saveLabel() {
    return t(this.opened ? "backup.replace" : "backup.open");
  }

  protected override get dangerous() {
    return Boolean(this.opened);
  }

  protected body() {
    if (!this.opened) {
      return html`${this.form.file("file", t("file"))}
      ${this.form.text("passphrase", t("passphrase"), { type: "password", required: true })}`;
    }
    const { time, missing_readers, replaces_site_key, ...counts } = this.opened.summary;
    const warning = (text: string) => html`<p class="alert warning">${text}</p>`;
    return html`<p role="status">${t("backup.summary", { ...counts, time: showTime(time) })}</p>
      ${warning(t("backup.warning"))}
      ${replaces_site_key ? warning(t("site_key.replace_warning")) : nothing}
      ${
        missing_readers.length
          ? warning(t("backup.missing_readers", { readers: joined(missing_readers) }))
          : nothing
      }`;
  }

  protected override async save() {
    if (this.opened) {
      await site.ask("restore", { ...this.opened.fields, apply: true });
      return this.finish();
    }
    const { file, passphrase } = this.form.values;
    const fields = { file: await upload(file), passphrase };
    this.opened = { summary: await site.ask("restore", fields), fields };
  }
}
