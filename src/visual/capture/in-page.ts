/// <reference lib="dom" />
/// <reference lib="dom.iterable" />
// These functions are sent to the page as text, so none may use anything from outside itself.
import type { Box } from "../geometry.ts";

/** The elements that hide content behind a vertical scroll bar, innermost first. */
export function findScrollers(): Element[] {
  const all = [...document.querySelectorAll("*")];
  for (const element of all) all.push(...(element.shadowRoot?.querySelectorAll("*") ?? []));
  // The body's overflow belongs to the window unless the root has one of its own.
  const bodyIsWindow = getComputedStyle(document.documentElement).overflowY === "visible";
  const scrollers = all.filter(
    (element) =>
      element.scrollHeight > element.clientHeight + 1 &&
      !["HTML", "TEXTAREA", "SELECT", bodyIsWindow && "BODY"].includes(element.tagName) &&
      /auto|scroll/.test(getComputedStyle(element).overflowY) &&
      element.checkVisibility({ visibilityProperty: true }),
  );
  // A closed drawer waits beside the window.
  const onPage = scrollers.filter((element) => {
    const { left, right } = element.getBoundingClientRect();
    return right > 0 && left < window.innerWidth;
  });
  return onPage.reverse();
}

export function describeScrollers(scrollers: Element[]): { name: string; hidden: number }[] {
  return scrollers.map(({ tagName, id, clientHeight, scrollHeight }) => ({
    name: tagName.toLowerCase() + (id && `#${id}`),
    hidden: scrollHeight - clientHeight,
  }));
}

/** Scrolls through the page and each scroller as a reader would, which wakes what loads on sight, and returns to the top. */
export async function scrollThrough(scrollers: Element[], farthest: number): Promise<void> {
  for (const element of document.querySelectorAll("[loading=lazy]")) element.setAttribute("loading", "eager");
  for (const scroller of [document.scrollingElement ?? document.documentElement, ...scrollers]) {
    const stride = Math.max(100, Math.min(scroller.clientHeight, window.innerHeight) * 0.8);
    for (
      let top = stride;
      top - stride + scroller.clientHeight < Math.min(scroller.scrollHeight, farthest);
      top += stride
    ) {
      scroller.scrollTo({ top, behavior: "instant" });
      for (let frame = 0; frame < 2; frame++) await new Promise((drawn) => window.requestAnimationFrame(drawn));
    }
    scroller.scrollTo({ top: 0, behavior: "instant" });
  }
}

/** Makes each scroller as tall as its content, and with it every ancestor that would cut it off. */
export function stretch(scrollers: Element[]): void {
  const root = document.documentElement;
  for (const scroller of scrollers) {
    let element: Element | undefined = scroller;
    for (; element && element !== root; element = element.parentElement ?? (element.getRootNode() as ShadowRoot).host) {
      const hidden = element.scrollHeight - element.clientHeight;
      if (hidden <= 1) continue;
      const height = `${element.getBoundingClientRect().height + hidden}px`;
      const rules = { "box-sizing": "border-box", height, "min-height": height, "max-height": "none" };
      for (const [name, value] of Object.entries(rules))
        (element as HTMLElement).style.setProperty(name, value, "important");
    }
    // A fixed element does not lengthen the page by itself.
    const bottom = scroller.getBoundingClientRect().bottom + window.scrollY;
    if (bottom > root.scrollHeight) root.style.setProperty("min-height", `${bottom}px`, "important");
  }
}

/** The whole page, measured from the corner of the window. */
export function pageBox(): Box {
  const { scrollX, scrollY, innerWidth, innerHeight } = window;
  const { scrollWidth, scrollHeight } = document.scrollingElement ?? document.documentElement;
  const width = Math.max(scrollWidth, innerWidth);
  // A right-to-left page overflows to the left.
  const left =
    (getComputedStyle(document.body ?? document.documentElement).direction === "rtl" ? innerWidth - width : 0) -
    scrollX;
  return [left, -scrollY, left + width, Math.max(scrollHeight, innerHeight) - scrollY];
}

/** Jumps to the end of transitions, so that boxes and picture show the same state. */
export function endAnimations(): void {
  for (const animation of document.getAnimations()) {
    try {
      animation.finish();
    } catch {
      // It repeats for ever.
      animation.cancel();
    }
  }
}

/** How far each edge of an element is cut off by the containers around it. */
export function clippedEdges(element: Element): Promise<Box | undefined> {
  return new Promise((resolve) => {
    const observer = new IntersectionObserver(
      ([entry]) => {
        observer.disconnect();
        if (!entry || entry.intersectionRect.bottom <= entry.intersectionRect.top) return resolve(undefined);
        const { intersectionRect: seen, boundingClientRect: whole } = entry;
        resolve([seen.left - whole.left, seen.top - whole.top, whole.right - seen.right, whole.bottom - seen.bottom]);
      },
      { root: element.ownerDocument, rootMargin: "1000000px" },
    );
    observer.observe(element);
  });
}

export const centre = (element: Element): void =>
  element.scrollIntoView({ block: "center", inline: "nearest", behavior: "instant" });

/** The elements keep their room, so that nothing else moves, and let clicks through. */
export function hide(elements: (HTMLElement | SVGElement)[]): void {
  for (const { style } of elements) {
    style.setProperty("opacity", "0", "important");
    style.setProperty("pointer-events", "none", "important");
  }
}

export const kindOfField = (element: Element): string =>
  element instanceof HTMLInputElement ? element.type : element.localName;
