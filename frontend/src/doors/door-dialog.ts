import { html, nothing } from "lit";
import { customElement } from "lit/decorators.js";
import { altered, rulesWithout } from "../core/changes";
import { Dialog } from "../core/dialog";
import { button, Form } from "../core/form";
import * as options from "../core/options";
import { site } from "../core/site";
import { t } from "../core/text";
import type { WrittenDoor } from "../core/types";
import { confirm } from "../parts/confirm";
import { doorOf, draftOf, INPUTS, lockFlags, type DoorDraft } from "./door-draft";

const number = (placeholder = "") => ({ type: "number", placeholder }) as const;

@customElement("tapgate-door-dialog")
export class DoorDialog extends Dialog {
  /** Without it, the door is new. */
  door?: string;
  private was?: WrittenDoor | null;
  private form!: Form<DoorDraft>;

  protected override willUpdate(): void {
    if (this.hasUpdated) return;
    this.was = this.door ? site.policy.written.doors?.[this.door] : undefined;
    const fresh = { require: "issued" };
    this.form = new Form(this, draftOf(this.door ? { name: this.door, ...this.was } : fresh));
  }

  protected get heading() {
    return this.door ? site.doorName(this.door) : t("doors.add");
  }

  private get gateway() {
    return site.policy.doors.find(({ id }) => id === this.door)?.gateway;
  }

  private secondsField() {
    return this.form.text("unlock_seconds", t("door.unlock_seconds"), number(t("default")));
  }

  private lockFields() {
    const { form } = this;
    const locks = options.lockOptions();
    return html`<div class="columns">
        ${form.select("lock", t("door.lock"), [["", t("door.no_lock")], ...locks, [options.MQTT_LOCK, t("door.mqtt")]])}
        ${this.secondsField()}
        ${
          form.values.lock === options.MQTT_LOCK
            ? [
                form.text("topic", t("door.topic"), { required: true }),
                form.text("unlock_payload", t("door.unlock_payload"), { required: true }),
                form.text("lock_payload", t("door.lock_payload")),
              ]
            : nothing
        }
      </div>
      <div>${lockFlags(form.values.lock).map((name) => form.check(name, t(`door.${name}`)))}</div>`;
  }

  private proofFields() {
    const { form } = this;
    const levels = options.namedOptions("require", ["issued", "aes", "sector", "uid"]);
    return html`${form.select("require", t("door.require"), levels)}
    ${
      form.values.require === "sector"
        ? html`<div class="columns">
            ${form.text("sector", t("card.sector_label"), { type: "number", required: true })}
            ${form.select("key", t("card.key"), options.keyOptions())}
            ${form.select("key_type", t("card.key_type"), ["A", "B"].map(options.plain))}
          </div>`
        : nothing
    }`;
  }

  private moreFields() {
    const { form } = this;
    const none = ["", t("none")] as const;
    const inputs = this.gateway ? [] : INPUTS;
    const entities = [none, ...options.inputOptions()];
    return html`<details>
        <summary>${t("door.inputs")}</summary>
        <div class="stack">
          ${inputs.map((name) => [
            form.select(name, t(`door.${name}`), entities),
            form.values[name] ? form.check(`${name}_invert`, t("door.invert")) : nothing,
          ])}
          ${form.text("held_open_seconds", t("door.held_open_seconds"), number("30"))}
        </div>
      </details>
      <details>
        <summary>${t("door.more")}</summary>
        <div class="stack">
          ${form.select("unlock_schedule", t("door.unlock_schedule"), [none, ...options.scheduleOptions()])}
          ${form.checks("lockdown_group", t("door.lockdown_group"), options.groupOptions())}
          ${this.gateway ? nothing : form.checks("exit_reader", t("door.exit_reader"), options.readerOptions())}
          <div class="columns">
            ${form.text("area", t("door.area"), { placeholder: "inside" })}
            ${form.text("passback_minutes", t("door.passback_minutes"), number())}
          </div>
          ${form.check("alarm", t("door.alarm"))}
          <div class="columns" ?hidden=${!form.values.alarm}>
            ${form.text("alarm_denials", t("door.alarm_denials"), number("5"))}
            ${form.text("alarm_seconds", t("door.alarm_seconds"), number("60"))}
          </div>
        </div>
      </details>`;
  }

  protected body() {
    const { form, gateway } = this;
    const wiring = gateway
      ? [html`<small>${t("gateway.wiring", { gateway })}</small>`, this.secondsField()]
      : [form.checks("reader", t("readers"), options.readerOptions()), this.lockFields()];
    return html`${form.text("name", t("name"), { required: true })} ${wiring}
    ${this.proofFields()}${this.moreFields()}`;
  }

  protected override extraButton() {
    const { door } = this;
    return door ? button(t("delete"), () => this.delete(door), "plain danger") : nothing;
  }

  private async delete(id: string) {
    const question = t("door.delete_question", { door: this.heading });
    const work = () =>
      site.edit([{ path: ["doors", id], was: this.was }, ...rulesWithout("doors", id)]);
    if (await confirm(this, t("delete"), question, work)) this.finish();
  }

  protected override async save() {
    const { initial, values } = this.form;
    const was = this.was ?? {};
    const value = doorOf(values, was);
    await site.edit(
      this.door
        ? altered(["doors", this.door], was, doorOf(initial, was), value)
        : [{ path: ["doors", await site.freeId("doors", values.name)], value }],
    );
    this.finish();
  }
}
