import { html } from "lit";
import { customElement, property } from "lit/decorators.js";
import { live } from "lit/directives/live.js";
import { styleMap } from "lit/directives/style-map.js";
import { Part } from "../core/part";
import { t } from "../core/text";
import type { Span } from "../core/types";
import { DAY, joining, read, spell, WEEK, without } from "./spans";

const STEP = 30;
const SUNDAY = 6;

interface Cell {
  day: number;
  minute: number;
}

/** `days` has each day's text, which is also the way in by keyboard. Fires `days`. */
@customElement("tapgate-week-grid")
export class WeekGrid extends Part {
  @property({ attribute: false }) days: string[] = [];
  private drag?: { from: Cell; days: string[]; erasing: boolean };

  private cellAt(event: PointerEvent): Cell {
    const tracks = [...this.querySelectorAll(".track")].map((each) => each.getBoundingClientRect());
    const day = Math.max(0, tracks.filter((track) => track.top <= event.clientY).length - 1);
    const { left, width } = tracks[day]!;
    const minute = Math.floor((((event.clientX - left) / width) * DAY) / STEP) * STEP;
    return { day, minute: Math.min(Math.max(minute, 0), DAY - STEP) };
  }

  private begin(event: PointerEvent): void {
    const from = this.cellAt(event);
    const covers = ([start, end]: Span) => start <= from.minute && from.minute < end;
    this.drag = { from, days: this.days, erasing: read(this.days[from.day] ?? "").some(covers) };
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    this.move(event);
  }

  private move(event: PointerEvent): void {
    if (!this.drag) return;
    const { from, days, erasing } = this.drag;
    const to = this.cellAt(event);
    const span: Span = [Math.min(from.minute, to.minute), Math.max(from.minute, to.minute) + STEP];
    const paint = (text: string, day: number) =>
      (day - from.day) * (day - to.day) > 0
        ? text
        : spell((erasing ? without : joining)(read(text), span));
    this.tell("days", days.map(paint));
  }

  /** The browser took the touch for scrolling. */
  private abandon(): void {
    if (this.drag) this.tell("days", this.drag.days);
    this.drag = undefined;
  }

  private bars(day: number) {
    const bar = (start: number, end: number, look: string) => {
      const place = { left: `${(start / DAY) * 100}%`, width: `${((end - start) / DAY) * 100}%` };
      return html`<span class=${look} style=${styleMap(place)}></span>`;
    };
    const eve = day > SUNDAY ? [] : read(this.days[(day + SUNDAY) % 7] ?? "");
    return [
      eve.filter(([, end]) => end > DAY).map(([, end]) => bar(0, end - DAY, "tail")),
      read(this.days[day] ?? "").map(([start, end]) => bar(start, Math.min(end, DAY), "")),
    ];
  }

  private typed(day: number, event: Event): void {
    const { value } = event.target as HTMLInputElement;
    this.tell(
      "days",
      this.days.map((text, other) => (other === day ? value : text)),
    );
  }

  protected override render() {
    return html`<div class="week">
      <div class="day" aria-hidden="true">
        <div class="scale">${[0, 6, 12, 18, 24].map((hour) => html`<span>${hour}</span>`)}</div>
      </div>
      ${WEEK.map(
        (name, day) =>
          html`<div class="day">
            <span>${t(`day.${name}`)}</span>
            <div
              class="track"
              aria-hidden="true"
              @pointerdown=${this.begin}
              @pointermove=${this.move}
              @pointerup=${() => (this.drag = undefined)}
              @pointercancel=${this.abandon}
            >
              ${this.bars(day)}
            </div>
            <input
              aria-label=${t(`day.${name}`)}
              placeholder=${t("schedule.closed")}
              .value=${live(this.days[day] ?? "")}
              @input=${(event: Event) => this.typed(day, event)}
            />
          </div>`,
      )}
    </div>`;
  }
}
