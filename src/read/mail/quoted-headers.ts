import { writerIn } from "./addresses.ts";

/** The lines that introduce an earlier message, and who wrote it ("" if they do not say). */
export interface Introduction {
  start: number;
  end: number;
  writer: string;
}

const FROM = /^\s*\*?(?:From|Von|De|Da|Van|Från|Fra|Od|От|发件人|差出人) ?[:：]\*?\s*(.*)/i;
const TO = /^\s*\*?To:/;
const SUBJECT =
  /^\s*\*?(?:Subject|Betreff|Objet|Asunto|Assunto|Oggetto|Onderwerp|Ämne|Emne|Temat|Тема|主题|件名) ?[:：]/i;
export const FIELD =
  /^\s*\*?(?:From|To|b?cc|Sent(?: by)?|Date|Subject|Reply-To|Importance|Attachments|Von|An|Gesendet|Datum|Betreff|De|À|Pour|Envoyé|Objet|Para|Enviado(?: el| em)?|Fecha|Asunto|Assunto|Da|A|Inviato|Oggetto|Van|Aan|Verzonden|Onderwerp|Från|Till|Skickat|Ämne|Fra|Til|Sendt|Emne|Od|Do|Temat|От|Кому|Отправлено|Тема|发件人|收件人|发送时间|主题|差出人|宛先|送信日時|件名) ?[:：]/i;
const BANNER =
  /^\s*(?:[-_=]{2,80} ?(?:Original (?:Message|Appointment)|Forwarded (?:by|message)|Ursprüngliche Nachricht|Weitergeleitete Nachricht|Message d'origine|Message transféré|Mensaje (?:original|reenviado)|Mensagem (?:original|encaminhada)|Messaggio (?:originale|inoltrato)|Oorspronkelijk bericht|Reply Separator)|Begin forwarded message:)/i;
/** Lotus Notes and GroupWise give the writer with a time, such as "07/26/2000 05:20 PM". */
const DAY = /(?:\bon )?\b\d\d?[/.]\d\d?[/.]\d{2,4}\b/;
const TIME = /\b\d\d?:\d\d\b/;
const GROUPWISE = /^\s*>>> (.{3,200}?) \d\d?\/\d\d?\/\d{2,4} .{0,20}>>>\s*$/;
const NOT_THE_WRITER = /^\s*(?:Sent by:|Please respond to|[AP]M\s*$|[\d:]{4,8}(?: [AP]M)?\s*$)/i;
const WROTE =
  /\b(?:wrote|writes|schrieb|schreef|skrev|a écrit|escribió|escreveu|ha scritto|napisał\S{0,3})(?: [^:]{1,120})? ?:\s*$/;
const OPENS_WITH_DATE = /^\s*(?:On|At|Am|Le|El|Em|Il|Op|Den|In a message dated) .*\d/;
const CUT = /^\s*[[<(]?(?:\.{3}|snip\w*)[\]>)]?\s*$/i;
const LINES_BEFORE_TO = 8;
const LONGEST_HEADERS = 400;

const isBlank = (line: string | undefined): boolean => !line?.trim();

/** Whether lines with ">" come next, perhaps after a mark that something was cut. */
export function isQuotedFrom(lines: string[], at: number): boolean {
  return /^\s*>/.test(lines.slice(at, at + 4).find((line) => !isBlank(line) && !CUT.test(line)) ?? "");
}

/** The line after the fields that start at `start`. Long lists of recipients are wrapped, with no mark. */
function endOfFields(lines: string[], start: number): number {
  let end = start + 1;
  let hasSubject = false;
  for (let at = end, blanks = 0; at < Math.min(lines.length, start + LONGEST_HEADERS) && blanks < 3; at++) {
    const line = lines[at] ?? "";
    if (isBlank(line)) blanks++;
    else if ((FIELD.test(line) && !FROM.test(line)) || (blanks === 0 && !hasSubject && !line.startsWith(">"))) {
      if (hasSubject && SUBJECT.test(line)) break;
      hasSubject ||= SUBJECT.test(line);
      [end, blanks] = [at + 1, 0];
    } else if (blanks === 0 && FROM.test(line) && !lines.slice(start, at).some((each) => FROM.test(each))) end = at + 1;
    else break;
  }
  // With no subject, nothing shows where a wrapped field ends and the text begins.
  return hasSubject ? end : start + 1 + lines.slice(start + 1, end).findLastIndex((line) => FIELD.test(line)) + 1;
}

/** Lotus Notes writes the sender and the time above the To line, with no label. */
function notesSender(lines: string[], to: number, earliest: number): Omit<Introduction, "end"> {
  const above: number[] = [];
  for (let at = to - 1; at >= Math.max(earliest, to - LINES_BEFORE_TO); at--) {
    if (!isBlank(lines[at]) && !NOT_THE_WRITER.test(lines[at] ?? "")) above.push(at);
  }
  const place = above.slice(0, 3).findIndex((at) => {
    return DAY.test(lines[at] ?? "") && TIME.test(`${lines[at]} ${lines[at + 1]}`);
  });
  const dated = above[place];
  if (dated === undefined || BANNER.test(lines[dated] ?? "")) return { start: to, writer: "" };
  const beside = lines[dated]?.split(DAY)[0]?.trim() ?? "";
  const start = beside ? dated : (above[place + 1] ?? dated);
  const written = (beside || (lines[start] ?? "").trim()).replace(FROM, "$1");
  const isName = start >= dated - 2 && !BANNER.test(written) && !DAY.test(written) && /^["<\p{L}]/u.test(written);
  return isName ? { start, writer: writerIn(written) } : { start: dated, writer: "" };
}

/** Finds headers that a reply or a forward repeats in its text, at line `at`. They may begin as early as `earliest`. */
export function quotedHeadersAt(lines: string[], at: number, earliest: number): Introduction | undefined {
  const line = lines[at] ?? "";
  const groupwise = GROUPWISE.exec(line)?.[1];
  if (groupwise) return { start: at, end: at + 1, writer: writerIn(groupwise) };
  if (BANNER.test(line)) {
    const isWrapped = /Forwarded by/.test(line) && !line.trimEnd().endsWith("-") && /-\s*$/.test(lines[at + 1] ?? "");
    return { start: at, end: at + (isWrapped ? 2 : 1), writer: "" };
  }
  const from = FROM.exec(line)?.[1];
  if (from === undefined && !TO.test(line)) return undefined;
  const next = lines.slice(at + 1, at + 5).find((each) => !isBlank(each)) ?? "";
  if (from !== undefined && !FIELD.test(next) && !FIELD.test(lines[at + 2] ?? "")) return undefined;
  const end = endOfFields(lines, at);
  const fields = lines.slice(at, end);
  const fromAt = fields.findIndex((field) => FROM.test(field));
  const wrapped = fields.slice(fromAt + 1, fromAt + 4);
  const untilField = wrapped.findIndex((field) => FIELD.test(field));
  const rest = wrapped.slice(0, Math.max(0, untilField)).join(" ");
  const written = fromAt < 0 ? undefined : `${FROM.exec(fields[fromAt] ?? "")?.[1]} ${rest}`;
  if (written !== undefined) return { start: at, end, writer: writerIn(written.split(DAY)[0] ?? "") };
  return fields.some((field) => SUBJECT.test(field)) ? { ...notesSender(lines, at, earliest), end } : undefined;
}

/** Finds "On Monday, Ann Lee wrote:", which ends at line `at` and may be wrapped. */
export function attributionAt(lines: string[], at: number, earliest: number): Introduction | undefined {
  const last = lines[at] ?? "";
  const isQuoteNext = (): boolean => isQuotedFrom(lines, at + 1);
  const from = FROM.exec(last)?.[1];
  if (from && isQuoteNext()) return { start: at, end: at + 1, writer: writerIn(from) };
  if (last.length > 300 || !WROTE.test(last)) return undefined;
  const before = at > earliest ? (lines[at - 1] ?? "") : "";
  const start = !OPENS_WITH_DATE.test(last) && before.length < 200 && OPENS_WITH_DATE.test(before) ? at - 1 : at;
  const text = lines
    .slice(start, at + 1)
    .join(" ")
    .trim();
  // "The auditor wrote:" in the sender's own prose introduces only a passage.
  if (!isQuoteNext() && !/\d:\d\d|\S@\S/.test(text)) return undefined;
  const afterVerb = /\b(?:schrieb|schreef|skrev) ([^:]+):$/.exec(text)?.[1];
  const [words = "", address = ""] = text.replace(WROTE, "").split(/(?=<\S+@|<\S+ at )/);
  const name = words.replace(
    /^.*(?<![\w@.])[\d:/.-]*\d(?:st|nd|rd|th)?\b(?: ?[AaPp][Mm]| Uhr)?(?: \(?[A-Z]{3,4}\)?| \w+ \w+ Time)?,? /,
    "",
  );
  const writer = writerIn(afterVerb ?? `${name.replace(/^[-\s]+/, "")}${address}`);
  return { start, end: at + 1, writer: /^(?:you|I|he|she|they)$/i.test(writer) ? "" : writer };
}
