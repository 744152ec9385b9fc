import { createRequire } from "node:module";
import type { Reader } from "@kenjiuno/msgreader/lib/Reader.js";
import { orDamaged } from "../damaged.ts";

/** The container of Office's older formats: a small file system. Only its top folder is shown. */
export interface CompoundFile {
  names: string[];
  read(name: string): Buffer | undefined;
}

/** The library ignores a view's offset, and would read the memory before a Buffer that shares it. */
export function ownBuffer(bytes: Uint8Array): ArrayBuffer {
  return new Uint8Array(bytes).buffer;
}

export function openCompoundFile(bytes: Uint8Array): CompoundFile {
  const library = createRequire(import.meta.url)("@kenjiuno/msgreader/lib/Reader.js") as { Reader: typeof Reader };
  const streams = orDamaged(() => {
    const reader = new library.Reader(ownBuffer(bytes));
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
