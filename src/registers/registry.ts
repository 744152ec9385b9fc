import type { RegisterName } from "../board/registers.ts";
import type { Register } from "./register.ts";
import { companiesHouse } from "./sites/companies-house.ts";
import { gleif } from "./sites/gleif.ts";
import { littlesis } from "./sites/littlesis.ts";
import { openalex } from "./sites/openalex.ts";
import { opensanctions } from "./sites/opensanctions.ts";
import { wikidata } from "./sites/wikidata.ts";

/** In the order of asking: a record can give a node's id in the registers after it. */
export const REGISTERS: Record<RegisterName, Register> = {
  wikidata,
  littlesis,
  gleif,
  openalex,
  companies_house: companiesHouse,
  opensanctions,
};
