// What `inspect_card` gives.

export interface Block {
  block: number;
  kind: string;
  data: string | null;
  value: number | null;
  rights: { write?: string } | null;
}

export interface Sector {
  sector: number;
  key_a: string | null;
  key_b: string | null;
  access_bits: string | null;
  blocks: Block[];
}

export interface Inspection {
  uid: string;
  card_type: string;
  uid_decimal?: string;
  note?: string;
  sectors?: Sector[];
  pages?: { page: number; kind: string; data: string | null }[];
}

export function pairs(hex: string): string[] {
  return hex.match(/../g) ?? [];
}

export function asText(hex: string): string {
  const codes = pairs(hex).map((pair) => parseInt(pair, 16));
  return codes
    .map((code) => (code >= 0x20 && code < 0x7f ? String.fromCharCode(code) : "·"))
    .join("");
}

/** The key that was found and may write this block, as `write_block` takes it. */
export function writingKey(sector: Sector, block: Block) {
  const found = { A: sector.key_a, B: sector.key_b };
  const key_type = (["A", "B"] as const).find(
    (type) => found[type] && block.rights?.write?.includes(type),
  );
  return key_type && { key: found[key_type], key_type };
}
