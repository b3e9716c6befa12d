// Moves names with a mouse, a pen or a finger: by dragging, or by choosing a name and then its target.
import { byId, fill, h } from "./dom.js";
import { itemName, keyOf, spotOf } from "./spots.js";
import { aim, choose, drop, held, pickUp, priceOf, release, rove, targetAt } from "./hand.js";
import { details } from "./price.js";

const dragDistance = 6; // pixels; a hand shakes by less in a click
const edge = 56; // pixels from the edge of the window, within which a drag scrolls
const scrollStep = 16; // pixels in each frame

const plan = byId("plan");
let press = null; // { name, id, x, y, ghost, target, price } while a pointer is down on a name
let dragged = false; // the click that is about to come is the end of a drag

function beginDrag() {
  if (!held() || keyOf(held()) !== keyOf(press.name)) pickUp(press.name);
  if (!held()) return (press = null);
  aim(null, true);
  // The name's own element goes if the board is drawn again, and the drag must outlast that.
  plan.setPointerCapture(press.id);
  document.body.append((press.ghost = h("div.ghost.card", null, h("b", null, itemName(press.name)))));
  byId("hand").classList.add("passive");
  requestAnimationFrame(followPointer);
}

// followPointer runs in each frame of a drag, since the page may scroll or a price come while the pointer rests.
function followPointer() {
  if (!press?.ghost) return;
  if (!held()) return endDrag();
  const { x, y, ghost } = press;
  const under = document.elementFromPoint(x, y);
  const target = targetAt(under);
  const [key, price] = target ? [keyOf(target), priceOf(target)] : [];
  if (key !== press.target || price !== press.price) {
    Object.assign(press, { target: key, price });
    fill(ghost, h("b", null, itemName(press.name)), target && details(price));
    aim(target);
  }
  const [left, top] = [Math.min(x + 14, innerWidth - ghost.offsetWidth), y + 18 + ghost.offsetHeight > innerHeight || press.touch ? y - 36 - ghost.offsetHeight : y + 18];
  ghost.style.translate = `${Math.max(left, 0)}px ${top}px`;
  const toward = (position, low, high) => (position < low + edge / 2 ? -scrollStep : position > high - edge ? scrollStep : 0);
  scrollBy(0, toward(y, document.querySelector("nav").offsetHeight, innerHeight));
  const box = under?.closest(".scroll")?.getBoundingClientRect();
  if (box) under.closest(".scroll").scrollLeft += toward(x, box.left, box.right);
  requestAnimationFrame(followPointer);
}

function endDrag() {
  press?.ghost?.remove();
  byId("hand").classList.remove("passive");
  press = null;
}

plan.addEventListener("pointerdown", (event) => {
  const chip = event.target.closest(".chip");
  dragged = false;
  if (!chip || !event.isPrimary || event.button !== 0) return;
  rove(chip);
  press = { name: spotOf(chip), id: event.pointerId, x: event.clientX, y: event.clientY, touch: event.pointerType === "touch" };
});

addEventListener("pointermove", (event) => {
  if (press?.id !== event.pointerId) {
    if (event.pointerType === "mouse") aim(targetAt(event.target));
    return;
  }
  if (!press.ghost && Math.hypot(event.clientX - press.x, event.clientY - press.y) < dragDistance) return;
  Object.assign(press, { x: event.clientX, y: event.clientY });
  if (!press.ghost) beginDrag();
});

addEventListener("pointerup", (event) => {
  if (press?.id !== event.pointerId) return;
  dragged = Boolean(press.ghost);
  const target = dragged && targetAt(document.elementFromPoint(event.clientX, event.clientY));
  endDrag();
  if (target) drop(target);
  else if (dragged) release();
});

// The browser has taken the gesture for scrolling.
addEventListener("pointercancel", () => {
  if (press?.ghost) release();
  endDrag();
});

// A key that presses a button makes a click too, whose detail is 0.
plan.addEventListener("click", (event) => {
  if ((dragged && event.detail > 0) || event.target.closest(".more")) return;
  const target = targetAt(event.target);
  const chip = event.target.closest(".chip");
  if (target && event.detail === 0) drop(target);
  else if (target) choose(target);
  else if (chip && (!held() || keyOf(held()) !== chip.dataset.spot)) pickUp(spotOf(chip));
  else release();
});
