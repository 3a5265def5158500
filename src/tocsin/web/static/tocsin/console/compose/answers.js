// Where in the sheet the answers to the profile's own fields are kept.

import { opening, sheet, without } from "./sheet.js";

export const alike = (one, other) => one.toLowerCase() === other.toLowerCase();
export const setsLevels = (field) => field.choices.some((choice) => Object.keys(choice.sets).length);

// Whether a field, or one of its choices, belongs to the statement's type or hazard.
export const suits = ({ types }, { type }) => !types.length || types.some((code) => type === code || type.startsWith(`${code}.`));

export function fieldsOf(statement, text) {
  const inLanguage = ({ languages }) => !languages.length || languages.some((tag) => alike(tag.split("-")[0], text.language.split("-")[0]));
  return opening.fields.filter((field) => suits(field, statement) && (text ? field.per_language && inLanguage(field) : !field.per_language));
}

export const pairsOf = (field, holder) => (field.list ? holder[field.list].filter(([name]) => alike(name, field.name)) : []);

// The one choice that has the statement's levels. Among several, only the author can choose.
export function matching(field, statement) {
  const found = field.choices.filter(({ sets }) => Object.keys(sets).length && Object.entries(sets).every(([name, level]) => statement[name] === level));
  return found.length === 1 ? found[0] : undefined;
}

export function read(field, holder) {
  if (field.store === "code") return sheet.codes.filter((code) => field.choices.some(({ value }) => alike(value, code)));
  if (field.list) return pairsOf(field, holder).map(([, value]) => value);
  const fitting = ({ fits }) => Object.keys(fits).length && Object.entries(fits).every(([name, levels]) => levels.includes(holder[name]));
  const choice = matching(field, holder) ?? field.choices.find(fitting);
  return choice ? [choice.value] : [];
}

export function write(field, holder, values) {
  if (field.store === "code") {
    for (const code of read(field, holder)) without(sheet.codes, code);
    sheet.codes.push(...values);
  } else if (field.list) {
    for (const pair of pairsOf(field, holder)) without(holder[field.list], pair);
    holder[field.list].push(...values.map((value) => [field.name, value]));
  }
}

// Choices made for another hazard must not go out unseen with this one.
export function followType(statement) {
  for (const field of opening.fields.filter((one) => one.list && one.choices.length && !one.per_language)) {
    const isOffered = (value) => field.choices.some((choice) => alike(choice.value, value) && suits(choice, statement));
    const candidates = [[matching(field, statement)?.value ?? ""], read(field, statement), [field.default]];
    const values = candidates.map((some) => some.filter(isOffered)).find((some) => some.length);
    write(field, statement, (suits(field, statement) && values) || []);
  }
}
