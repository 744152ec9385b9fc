/** PNG, JPEG, GIF, TIFF, WebP and BMP. */
const PICTURE =
  /^(?:\x89PNG|\xff\xd8\xff|GIF8[79]a.{4}(?:[^ -~]|.[^ -~]|..\0)|II\*\0|MM\0\*|RIFF....WEBP|BM.{12}.\0\0\0)/s;

export function isImage(bytes: Uint8Array): boolean {
  return PICTURE.test(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1", 0, 20));
}
