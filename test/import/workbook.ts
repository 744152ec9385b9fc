import { strToU8, zipSync } from "fflate";

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const RELATIONSHIPS = 'xmlns="http://schemas.openxmlformats.org/package/2006/relationships"';
const TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml";
/** Style 1 is a built-in date, 2 a date spelled out, 3 a code with leading zeros, and 4 a number with "days" after it. */
const STYLES = `<styleSheet ${MAIN}><numFmts><numFmt numFmtId="164" formatCode="[$-407]d\\. mmmm yyyy"/>
  <numFmt numFmtId="165" formatCode="000"/><numFmt numFmtId="166" formatCode="0&quot; days&quot;"/></numFmts>
  <cellStyleXfs><xf numFmtId="0"/></cellStyleXfs>
  <cellXfs>${[0, 14, 164, 165, 166].map((id) => `<xf numFmtId="${id}"/>`).join("")}</cellXfs></styleSheet>`;

/** An xlsx. A cell is text (a shared string), a number, null, or `[attributes, inner XML]`. */
export function workbook(sheets, { from1904 = false, hidden = [] } = {}): Uint8Array {
  const strings = [];
  const cellXml = (cell, column, row) => {
    const at = `r="${String.fromCharCode(65 + column)}${row}"`;
    if (cell === null) return "";
    if (Array.isArray(cell)) return `<c ${at} ${cell[0]}>${cell[1]}</c>`;
    if (typeof cell === "number") return `<c ${at}><v>${cell}</v></c>`;
    return `<c ${at} t="s"><v>${strings.push(cell.replaceAll("&", "&amp;")) - 1}</v></c>`;
  };
  const rowXml = (cells, at) =>
    `<row r="${at + 1}">${cells.map((cell, column) => cellXml(cell, column, at + 1)).join("")}</row>`;
  const names = Object.keys(sheets);
  const parts = [
    ["styles", "styles.xml"],
    ["sharedStrings", "sharedStrings.xml"],
    ...names.map((_name, at) => ["worksheet", `worksheets/sheet${at + 1}.xml`]),
  ];
  const files = {
    ...Object.fromEntries(
      names.map((name, at) => [
        `xl/worksheets/sheet${at + 1}.xml`,
        `<worksheet ${MAIN}><sheetData>${sheets[name].map(rowXml).join("")}</sheetData></worksheet>`,
      ]),
    ),
    "[Content_Types].xml": `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"><Override PartName="/xl/workbook.xml" ContentType="${TYPE}.sheet.main+xml"/></Types>`,
    "_rels/.rels": `<Relationships ${RELATIONSHIPS}><Relationship Id="rId1" Type="${OFFICE}/officeDocument" Target="xl/workbook.xml"/></Relationships>`,
    "xl/workbook.xml": `<workbook ${MAIN} xmlns:r="${OFFICE}"><workbookPr date1904="${Number(from1904)}"/><sheets>${names
      .map(
        (name, at) =>
          `<sheet name="${name}" sheetId="${at + 1}" r:id="rId${at + 2}"${hidden.includes(name) ? ' state="hidden"' : ""}/>`,
      )
      .join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships ${RELATIONSHIPS}>${parts
      .map(([type, path], at) => `<Relationship Id="rId${at}" Type="${OFFICE}/${type}" Target="${path}"/>`)
      .join("")}</Relationships>`,
    "xl/styles.xml": STYLES,
    "xl/sharedStrings.xml": `<sst ${MAIN}>${strings.map((text) => `<si><t>${text}</t></si>`).join("")}</sst>`,
  };
  return zipSync(Object.fromEntries(Object.entries(files).map(([name, xml]) => [name, strToU8(xml)])));
}
