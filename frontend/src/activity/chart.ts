import { html } from "lit";
import { styleMap } from "lit/directives/style-map.js";
import { joined, named, showDay, t } from "../core/text";
import { tone } from "../parts/record";

export interface Counts {
  days: string[];
  series: { event_type: string; by_day: number[]; by_hour: number[] }[];
}

const sum = (counts: number[]) => counts.reduce((total, count) => total + count, 0);

function bars({ series }: Counts, by: "by_day" | "by_hour", labels: string[]) {
  const highest = Math.max(
    1,
    ...labels.map((_, at) => sum(series.map((each) => each[by][at] ?? 0))),
  );
  const column = (label: string, at: number) => {
    const counts = series.map((each) => `${named("event", each.event_type)} ${each[by][at]}`);
    const words = `${label}: ${joined(counts)}`;
    return html`<div role="img" aria-label=${words} title=${words}>
      ${series.map((each) => {
        const height = `${((each[by][at] ?? 0) / highest) * 100}%`;
        return html`<span class=${tone(each.event_type)} style=${styleMap({ height })}></span>`;
      })}
    </div>`;
  };
  const marks = [0, Math.floor(labels.length / 2), labels.length - 1];
  return html`<figure>
    <figcaption class="row">
      <h3 class="grow">${t(`chart.${by}`)}</h3>
      <small>${t("chart.scale", { highest })}</small>
    </figcaption>
    <div class="bars">${labels.map(column)}</div>
    <div class="scale" aria-hidden="true">
      ${[...new Set(marks)].map((at) => html`<span>${labels[at]}</span>`)}
    </div>
  </figure>`;
}

export function chart(counts: Counts) {
  const hours = Array.from({ length: 24 }, (_, hour) => `${hour}:00`);
  return html`<section class="card stack">
    <div class="cards">
      ${bars(counts, "by_day", counts.days.map(showDay))}${bars(counts, "by_hour", hours)}
    </div>
    <div class="row">
      ${counts.series.map(
        ({ event_type, by_day }) =>
          html`<span class="chip ${tone(event_type)}"
            >${named("event", event_type)} ${sum(by_day)}</span
          >`,
      )}
    </div>
  </section>`;
}
