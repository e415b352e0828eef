import { html, nothing } from "lit";
import { customElement, property, state } from "lit/decorators.js";
import { button } from "../core/form";
import { Part } from "../core/part";
import { site } from "../core/site";
import { named, t } from "../core/text";
import type { Door, LogRecord, News } from "../core/types";
import { confirm } from "../parts/confirm";
import { recordRow } from "../parts/record";
import { DoorDialog } from "./door-dialog";

const SHOWN = 3;

const chip = (text: string, tone = "") => html`<span class="chip ${tone}">${text}</span>`;

@customElement("tapgate-door-card")
export class DoorCard extends Part {
  @property({ attribute: false }) door!: Door;
  @state() private records?: LogRecord[];

  protected override firstUpdated(): void {
    void this.refresh();
  }

  protected override heard(news: News): void {
    if (news.policy || news.logged?.includes(this.door.id)) void this.refresh();
  }

  private refresh() {
    const pages = ["access_granted", "access_denied"].map((event_type) =>
      site.run<{ records: LogRecord[] }>("get_log", {
        door: this.door.id,
        event_type,
        limit: SHOWN,
      }),
    );
    return this.load(Promise.all(pages), (both) => {
      const records = both.flatMap((page) => page.records);
      records.sort((a, b) => Date.parse(b.time) - Date.parse(a.time) || b.seq - a.seq);
      this.records = records.slice(0, SHOWN);
    });
  }

  private setMode(mode: string) {
    return site.run("set_door_mode", { door: this.door.id, mode });
  }

  private controls(mode: string) {
    const { id, name, can_hold } = this.door;
    const asking = (key: "hold" | "lock_down", to: string, look = "") => {
      const question = t(`door.${key}_question`, { door: name });
      const ask = () => confirm(this, t(`door.${key}`), question, () => this.setMode(to));
      return button(t(`door.${key}`), ask, look, name);
    };
    const atOnce = (key: "unlock" | "end_hold" | "end_lockdown", work: () => Promise<unknown>) =>
      button(t(`door.${key}`), () => this.attempt(work), "primary", name);
    const lockDown = asking("lock_down", "lockdown", "danger");
    if (mode === "lockdown") return atOnce("end_lockdown", () => this.setMode("normal"));
    if (mode === "held_unlocked")
      return [atOnce("end_hold", () => this.setMode("normal")), lockDown];
    return [
      atOnce("unlock", () => site.run("unlock", { door: id })),
      can_hold ? asking("hold", "held_unlocked") : nothing,
      lockDown,
    ];
  }

  private lockState() {
    const { gateway } = this.door;
    if (gateway) return chip(t("gateway.name", { gateway }));
    const lock = site.policy.written.doors?.[this.door.id]?.lock;
    if (!lock?.entity) return chip(t(lock ? "door.no_feedback" : "door.no_lock"));
    let state = site.hass.states[lock.entity]?.state ?? "unavailable";
    if (state === "on" || state === "off") {
      state = (state === "on") !== Boolean(lock.invert) ? "unlocked" : "locked";
    }
    const broken = state === "unavailable" || state === "jammed";
    return chip(named("lock", state), broken ? "bad" : state === "locked" ? "good" : "warn");
  }

  protected override render() {
    const { door, records } = this;
    const status = site.status.doors.find((each) => each.door === door.id);
    const mode = status?.mode ?? (door.gateway ? "unreachable" : "off");
    const offline = door.readers.filter((reader) => !site.reader(reader)?.online);
    const settings = () => new DoorDialog().show(this, { door: door.id });
    return html`<section class="card stack" aria-label=${door.name}>
      <div class="row">
        <h3 class="grow">${door.name}</h3>
        ${button(t("settings"), settings, "plain", door.name)}
      </div>
      <div class="row" role="status">
        ${this.lockState()}
        ${mode === "normal" ? nothing : chip(named("mode", mode), mode === "held_unlocked" ? "warn" : "bad")}
        ${status?.open == null ? nothing : status.open ? chip(t("door.open"), "warn") : chip(t("door.closed"))}
        ${offline.map((id) => chip(t("door.reader_offline", { reader: site.reader(id)?.name ?? id }), "bad"))}
      </div>
      <div class="row">${status?.mode ? this.controls(mode) : nothing}</div>
      ${this.failure}
      <ul>
        ${records?.map((record) => recordRow(this, record, false))}
        ${records?.length === 0 ? html`<li class="record muted">${t("door.no_taps")}</li>` : nothing}
      </ul>
    </section>`;
  }
}
