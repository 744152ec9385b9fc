import type { Node } from "../../board/records.ts";
import { type ExportColumn, edgeColumns, kindOf, nodeColumns, weightOf } from "../columns.ts";
import type { FileFormat } from "../format.ts";
import { edgesOf } from "../selection.ts";
import { directionOf, XML_HEAD, XML_SIGNATURE, xml } from "../xml.ts";

function declarations<Item>(owner: "node" | "edge", columns: ExportColumn<Item>[]): string {
  const lines = columns.map(({ name, type }, index) => {
    return `      <attribute id="${index}" title="${xml(name)}" type="${type === "int" ? "integer" : type}"/>\n`;
  });
  return `    <attributes class="${owner}">\n${lines.join("")}    </attributes>\n`;
}

function attvalues<Item>(columns: ExportColumn<Item>[], item: Item): string {
  const values = columns.map((column) => xml(column.of(item)));
  const elements = values.map((value, index) => (value ? `<attvalue for="${index}" value="${value}"/>` : ""));
  return `<attvalues>${elements.join("")}</attvalues>`;
}

/** Version 1.2, which more readers know than 1.3. */
export const gexf: FileFormat = {
  signature: XML_SIGNATURE,
  *write(selection) {
    const ofNodes: ExportColumn<Node>[] = [{ name: "kind", type: "string", of: kindOf }, ...nodeColumns(selection)];
    const ofEdges = edgeColumns(selection);
    yield `${XML_HEAD}<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">\n`;
    yield `  <graph mode="static" defaultedgetype="${directionOf(selection)}">\n`;
    yield `${declarations("node", ofNodes)}${declarations("edge", ofEdges)}    <nodes>\n`;
    for (const node of selection.nodes) {
      yield `      <node id="${xml(node.nodeId)}" label="${xml(node.name)}">${attvalues(ofNodes, node)}</node>\n`;
    }
    yield "    </nodes>\n    <edges>\n";
    for (const memo of selection.memos()) {
      const rest = `label="${xml(memo.label)}" weight="${weightOf(memo)}">${attvalues(ofEdges, memo)}`;
      for (const { id, from, to } of edgesOf(memo)) {
        yield `      <edge id="${xml(id)}" source="${xml(from.nodeId)}" target="${xml(to.nodeId)}" ${rest}</edge>\n`;
      }
    }
    yield "    </edges>\n  </graph>\n</gexf>\n";
  },
};
