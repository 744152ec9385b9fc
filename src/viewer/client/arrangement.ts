import type { Rearrangement } from "../../board/view/arrangement.ts";
import type { Arrangement, Point } from "../data.ts";
import type { State } from "./state.ts";

export function applied(
  before: Arrangement,
  { pin = [], unpin = [], hide = [], show = [] }: Rearrangement,
): Arrangement {
  return {
    pins: [...new Map([...before.pins.filter(([id]) => !unpin.includes(id)), ...pin])],
    hidden: [...new Set([...before.hidden.filter((id) => !show.includes(id)), ...hide])],
  };
}

export function arrangementIn({ pin, omit, arranged }: State): Arrangement | undefined {
  if (!arranged && pin.length + omit.length === 0) return undefined;
  const pins = pin.flatMap((text): [string, Point][] => {
    const [, id, ...numbers] = /^(.+),([\d.]+),([\d.]+)$/s.exec(text) ?? [];
    const [x = Number.NaN, y = Number.NaN] = numbers.map(Number);
    return id && x <= 100 && y <= 100 ? [[id, [x, y]]] : [];
  });
  return { pins, hidden: omit };
}

export function asState({ pins, hidden }: Arrangement): Partial<State> {
  return { pin: pins.map(([id, at]) => `${id},${at}`), omit: hidden, arranged: "1" };
}
