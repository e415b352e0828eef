import { html } from "lit";
import { customElement } from "lit/decorators.js";
import { Dialog } from "../core/dialog";
import { Form } from "../core/form";
import { site } from "../core/site";
import { t } from "../core/text";
import type { Fields } from "../core/types";
import { pairs, type Block } from "./inspection";

const BLOCK_BYTES = 16;

@customElement("tapgate-block-dialog")
export class BlockDialog extends Dialog {
  block!: Block;
  /** The reader, the key and the UID, so that no other card is written to. */
  target: Fields = {};
  private readonly form = new Form(this, { form: "hex", hex: "", text: "" });

  protected override willUpdate(): void {
    if (!this.hasUpdated) this.form.set({ hex: pairs(this.block.data ?? "").join(" ") });
  }

  protected get heading() {
    return t("block.heading", { block: this.block.block });
  }

  protected override get saveLabel() {
    return t("block.write");
  }

  protected override get dangerous() {
    return true;
  }

  protected body() {
    const { form } = this;
    return html`${form.radios("form", t("block.form"), [
        ["hex", t("block.hex")],
        ["text", t("block.text")],
      ])}
      ${
        form.values.form === "hex"
          ? form.text("hex", t("block.data"), { required: true, hint: t("block.hex_hint") })
          : form.text("text", t("block.data"), { hint: t("block.text_hint") })
      }
      <p class="alert warning">${t("block.warning")}</p>`;
  }

  private get data(): string {
    const { form, hex, text } = this.form.values;
    if (form === "hex") return hex;
    const bytes = [...new TextEncoder().encode(text)];
    if (bytes.length > BLOCK_BYTES) throw new Error(t("block.too_long", { bytes: bytes.length }));
    return bytes
      .map((byte) => byte.toString(16).padStart(2, "0"))
      .join("")
      .padEnd(BLOCK_BYTES * 2, "0");
  }

  protected override async save() {
    await site.run("write_block", { ...this.target, block: this.block.block, data: this.data });
    this.finish();
  }
}
