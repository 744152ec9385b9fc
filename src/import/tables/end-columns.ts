/** Headers, as letters only, of the two ends of a link: the likeliest first. Some also say what the link is. */
const PAIRS: [from: string, to: string, label?: string][] = [
  ["source", "target"],
  ["nodeidstart", "nodeidend"],
  ["startid", "endid"],
  ["sourceid", "targetid"],
  ["fromid", "toid"],
  ["sourcename", "targetname"],
  ["fromname", "toname"],
  ["payer", "payee", "paid"],
  ["payer", "recipient", "paid"],
  ["donor", "recipient", "donated to"],
  ["sender", "recipient", "wrote to"],
  ["parent", "child", "parent of"],
  ["husband", "wife", "married"],
  ["employee", "employer", "worked for"],
  ["director", "company", "director of"],
  ["shareholder", "company", "shareholder of"],
  ["owner", "company", "owned"],
  ["subject", "object"],
  ...["person", "name", "node", "entity", "party", "actor", "vertex"].flatMap((noun): [string, string][] => [
    [`${noun}1`, `${noun}2`],
    [`${noun}a`, `${noun}b`],
  ]),
  ["src", "dst"],
  ["source", "destination"],
  ["ego", "alter"],
  // Last, since beside another pair these are dates.
  ["from", "to"],
  ["person", "company"],
  ["person", "organization"],
  ["person", "organisation"],
];

/** Where the two ends of a link are among these headers, which are letters only. */
export function endColumns(headers: string[]): [number, number] | undefined {
  const pair = PAIRS.find(([from, to]) => headers.includes(from) && headers.includes(to));
  return pair && [headers.indexOf(pair[0]), headers.indexOf(pair[1])];
}

export function impliedLabel(from: string, to: string): string | undefined {
  return PAIRS.find((pair) => pair[0] === from && pair[1] === to)?.[2];
}
