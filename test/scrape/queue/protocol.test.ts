import * as fc from "fast-check";
import { expect, it } from "vitest";
import { pack, unpack, WorkerReply } from "../../../src/net/queue/protocol.ts";

it("carries any text and any bytes unchanged", async () => {
  const anyText = fc.string({ unit: fc.oneof(fc.constantFrom("\n", "\ud800"), fc.string({ unit: "binary" })) });
  const roundTrips = fc.property(anyText, fc.uint8Array(), (text, bytes) => {
    const reply = { kind: "outcome", ticket: 1, outcome: { text } } as const;
    expect(unpack(WorkerReply, pack(reply, bytes))).toEqual({ head: reply, bytes: Buffer.from(bytes) });
  });
  await fc.assert(roundTrips);
});

it("passes over what is not a reply", async () => {
  const noise = fc.oneof(
    fc.uint8Array().map((bytes) => Buffer.from(bytes)),
    fc.json().map((json) => Buffer.from(`${json}\n`)),
  );
  await fc.assert(fc.property(noise, (packed) => unpack(WorkerReply, packed) === undefined));
});
