import { createRequire } from "node:module";
import type { Reader } from "@kenjiuno/msgreader/lib/Reader.js";
import { orDamaged } from "../damaged.ts";

/** The container of Office's older formats: a small file system. Only its top folder is shown. */
export interface CompoundFile {
  names: string[];
  read(name: string): Buffer | undefined;
}

export function openCompoundFile(bytes: Uint8Array): CompoundFile {
  const library = createRequire(import.meta.url)("@kenjiuno/msgreader/lib/Reader.js") as { Reader: typeof Reader };
  const streams = orDamaged(() => {
    const reader = new library.Reader(new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength));
    reader.parse();
    return reader.rootFolder().fileNameSets();
  });
  return {
    names: streams.map(({ name }) => name),
    read: (wanted) =>
      orDamaged(() => {
        const stream = streams.find(({ name }) => name === wanted);
        if (stream && stream.length > bytes.length) throw new RangeError("a stream is longer than its file");
        return stream && Buffer.from(stream.provider());
      }),
  };
}
