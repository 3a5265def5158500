// Times as the hub tells them, whatever the clock and zone of this computer.

import { opening } from "./sheet.js";

const hubAheadMs = opening.now * 1000 - Date.now();
const two = "2-digit";
const inZone = new Intl.DateTimeFormat("en", { timeZone: opening.zone, hourCycle: "h23", year: "numeric", month: two, day: two, hour: two, minute: two });

export const fromNow = (hours) => new Date(Date.now() + hubAheadMs + hours * 3600_000).toISOString();

// For a datetime-local control. A time without an offset is in the hub's zone already.
export function wallClock(time) {
  if (!/(Z|[-+]\d\d:\d\d)$/.test(time) || isNaN(new Date(time))) return time;
  const { year, month, day, hour, minute } = Object.fromEntries(inZone.formatToParts(new Date(time)).map((part) => [part.type, part.value]));
  return `${year.padStart(4, "0")}-${month}-${day}T${hour}:${minute}`;
}
