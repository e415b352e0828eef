import { html, nothing } from "lit";
import { customElement, state } from "lit/decorators.js";
import { filled } from "../core/changes";
import { Dialog } from "../core/dialog";
import { upload } from "../core/files";
import { Form } from "../core/form";
import { namedOptions } from "../core/options";
import { site } from "../core/site";
import { joined, named, namesOf, t } from "../core/text";
import type { Fields } from "../core/types";

const LISTED = 100;

interface Entry extends Fields {
  name: string;
  fields?: { field: string; old: unknown; new: unknown }[];
}

interface Preview extends Record<"added" | "changed" | "removed", Entry[]> {
  unchanged: number;
  ignored_columns: string[];
}

function spelled(value: unknown): string {
  if (typeof value === "boolean") return t(value ? "yes" : "no");
  return Array.isArray(value) ? joined(value) : String(value ?? t("none"));
}

function detailsOf(entry: Entry): string[] {
  const label = (field: string) => `${named("field", field)}: `;
  const given = Object.keys(entry).filter((field) => field !== "id" && field !== "name");
  return entry.fields
    ? entry.fields.map((each) => `${label(each.field)}${spelled(each.old)} → ${spelled(each.new)}`)
    : given.map((field) => label(field) + spelled(entry[field]));
}

@customElement("tapgate-import-dialog")
export class ImportDialog extends Dialog {
  /** What is applied is exactly what was previewed, against the same people. */
  @state() private shown?: { preview: Preview; fields: Fields; revision: string };
  private readonly form = new Form(
    this,
    { file: null as File | null, card_format: "", date_order: "", remove_missing: false },
    () => (this.shown = undefined),
  );

  protected get heading() {
    return t("import.title");
  }

  protected override get saveLabel() {
    return t(this.shown ? "import.apply" : "import.preview");
  }

  protected override get dangerous() {
    return Boolean(this.shown?.preview.removed.length);
  }

  private section(kind: "added" | "changed" | "removed", entries: Entry[]) {
    if (!entries.length) return nothing;
    const count = entries.length;
    return html`<details open>
      <summary>${t(`import.${kind}`, { count })}</summary>
      <ul>
        ${entries.slice(0, LISTED).map(
          (entry) =>
            html`<li class="record">
              <div>${entry.name}<small>${detailsOf(entry).join(" · ")}</small></div>
            </li>`,
        )}
      </ul>
      ${count > LISTED ? html`<small>${t("and_more", { count: count - LISTED })}</small>` : nothing}
    </details>`;
  }

  private preview(preview: Preview) {
    const { added, changed, removed, unchanged, ignored_columns } = preview;
    const counts = { added: added.length, changed: changed.length, removed: removed.length };
    return html`<p class="alert ${removed.length ? "warning" : ""}" role="status">
        ${t("import.summary", { ...counts, unchanged })}
        ${ignored_columns.length ? t("import.ignored", { columns: joined(ignored_columns) }) : ""}
      </p>
      ${(["removed", "added", "changed"] as const).map((kind) => this.section(kind, preview[kind]))}`;
  }

  protected body() {
    const { form } = this;
    const choose = (key: "card_format" | "date_order") =>
      form.select(key, t(`import.${key}`), [
        ["", t("import.detect")],
        ...namedOptions(key, namesOf(key)),
      ]);
    return html`<small>${t("import.hint")}</small>
      ${form.file("file", t("import.file"), ".csv,.tsv,.txt")}
      <div class="columns">${choose("card_format")}${choose("date_order")}</div>
      ${form.check("remove_missing", t("import.remove_missing"))}
      ${this.shown ? this.preview(this.shown.preview) : nothing}`;
  }

  protected override async save() {
    const { shown } = this;
    if (shown) {
      this.shown = undefined;
      const fields = { ...shown.fields, apply: true };
      await site.ask("run", { action: "import_people", fields, revision: shown.revision });
      return this.finish();
    }
    const asked = this.form.values;
    const { file, ...notation } = asked;
    const fields = { ...filled(notation), csv: await upload(file) };
    const { revision } = await site.ask<{ revision: string }>("people_revision");
    const preview = await site.run<Preview>("import_people", fields);
    if (asked === this.form.values) this.shown = { preview, fields, revision };
  }
}
