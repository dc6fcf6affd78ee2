export const TONES = {
  neutral: { colour: "#FF9F1C", text: "#1B1200" },
  bad: { colour: "#E63946", text: "#FFFFFF" },
};

export type Tone = keyof typeof TONES;

/** Lengths in pixels, for a picture of a desktop page. */
const LENGTHS = {
  stroke: 5,
  radius: 14,
  padding: 18,
  font: 24,
  heroFont: 44,
  shortestLeader: 25,
  longestLeader: 120,
  crowding: 40,
  searchStep: 8,
};

export type Style = typeof LENGTHS;

/** Marks shrink on a phone's screenshot and grow on a high-density one. */
export function styleFor(pictureWidth: number): Style {
  const factor = pictureWidth > 2000 ? pictureWidth / 1400 : Math.max(0.65, Math.min(1, pictureWidth / 1000));
  const lengths = Object.entries(LENGTHS).map(([name, length]) => [name, Math.round(length * factor)]);
  return Object.fromEntries(lengths) as Style;
}
