import type { Node } from "../../board/records.ts";
import { type ExportColumn, edgeColumns, kindOf, nodeColumns, weightOf } from "../columns.ts";
import type { FileFormat } from "../format.ts";
import { type ExportedMemo, edgesOf } from "../selection.ts";
import { directionOf, XML_HEAD, XML_SIGNATURE, xml } from "../xml.ts";

type Owner = "node" | "edge";

function keys<Item>(owner: Owner, columns: ExportColumn<Item>[]): string[] {
  return columns.map(({ name, type }, index) => {
    return `  <key id="${owner}${index}" for="${owner}" attr.name="${xml(name)}" attr.type="${type}"/>\n`;
  });
}

function data<Item>(owner: Owner, columns: ExportColumn<Item>[], item: Item): string {
  const values = columns.map((column) => xml(column.of(item)));
  return values.map((value, index) => (value ? `<data key="${owner}${index}">${value}</data>` : "")).join("");
}

export const graphml: FileFormat = {
  signature: XML_SIGNATURE,
  *write(selection) {
    const ofNodes: ExportColumn<Node>[] = [
      { name: "label", type: "string", of: (node) => node.name },
      { name: "kind", type: "string", of: kindOf },
      ...nodeColumns(selection),
    ];
    const ofEdges: ExportColumn<ExportedMemo>[] = [
      { name: "label", type: "string", of: (memo) => memo.label },
      { name: "weight", type: "double", of: weightOf },
      ...edgeColumns(selection),
    ];
    yield `${XML_HEAD}<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n`;
    yield* [...keys("node", ofNodes), ...keys("edge", ofEdges)];
    yield `  <graph edgedefault="${directionOf(selection)}">\n`;
    for (const node of selection.nodes)
      yield `    <node id="${xml(node.nodeId)}">${data("node", ofNodes, node)}</node>\n`;
    for (const memo of selection.memos()) {
      const values = data("edge", ofEdges, memo);
      for (const { id, from, to } of edgesOf(memo)) {
        yield `    <edge id="${xml(id)}" source="${xml(from.nodeId)}" target="${xml(to.nodeId)}">${values}</edge>\n`;
      }
    }
    yield "  </graph>\n</graphml>\n";
  },
};
