import { html, nothing } from "lit";
import { customElement, property, state } from "lit/decorators.js";
import { button } from "../core/form";
import { Part } from "../core/part";
import { named, t } from "../core/text";
import type { Fields } from "../core/types";
import { BlockDialog } from "./block-dialog";
import { asText, pairs, writingKey, type Block, type Sector } from "./inspection";

export function memoryRow(
  number: number,
  kind: string,
  data: string | null,
  more: unknown = nothing,
) {
  return html`<li class="record memory">
    <span class="muted">${number}</span>
    <div class="grow">
      <code>${data ? pairs(data).join(" ") : t("card.unreadable")}</code>
      <small
        >${named("memory", kind)}${data && kind === "data" ? html` <code>${asText(data)}</code>` : ""}</small
      >
    </div>
    ${more}
  </li>`;
}

function contentOf({ access_bits, blocks }: Sector) {
  if (!access_bits) return "shut";
  const used = blocks.some(({ kind, data }) => kind !== "trailer" && /[^0]/.test(data ?? "?"));
  return used ? "used" : "blank";
}

/** Fires `written`. */
@customElement("tapgate-sector-map")
export class SectorMap extends Part {
  @property({ attribute: false }) sectors: Sector[] = [];
  @property({ attribute: false }) target: Fields = {};
  @state() private chosen = 0;

  private block(sector: Sector, block: Block) {
    const key = writingKey(sector, block);
    const write = async () => {
      const target = { ...this.target, ...key };
      if (await new BlockDialog().show(this, { block, target })) this.tell("written");
    };
    return memoryRow(block.block, block.kind, block.data, [
      block.value ?? nothing,
      key ? button(t("edit"), write, "plain", t("block.heading", { block: block.block })) : nothing,
    ]);
  }

  private tile(sector: Sector) {
    const content = contentOf(sector);
    return html`<button
      class=${content}
      aria-label="${t("card.sector", { sector: sector.sector })}: ${t(`sector.${content}`)}"
      aria-pressed=${sector.sector === this.chosen}
      @click=${() => (this.chosen = sector.sector)}
    >
      ${sector.sector}<small>${t(`sector.${content}`)}</small>
    </button>`;
  }

  protected override render() {
    const sector = this.sectors[this.chosen] ?? this.sectors[0];
    if (!sector) return nothing;
    const keys = { a: sector.key_a ?? t("card.not_known"), b: sector.key_b ?? t("card.not_known") };
    return html`<div class="sectors">${this.sectors.map((each) => this.tile(each))}</div>
      <div>
        <h3>${t("card.sector", { sector: sector.sector })}</h3>
        <small
          >${sector.access_bits ? t("card.keys", { ...keys, bits: sector.access_bits }) : t("card.shut")}</small
        >
      </div>
      <ul>
        ${sector.blocks.map((block) => this.block(sector, block))}
      </ul>`;
  }
}
