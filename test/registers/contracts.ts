// Made-up replies in the shapes that each register documents. They prove our side of the protocol, not the service.
import { expect } from "vitest";

const item = (id) => ({ snaktype: "value", datavalue: { type: "wikibase-entityid", value: { id } } });
const text = (value) => ({ snaktype: "value", datavalue: { type: "string", value } });
const time = (value, precision) => ({
  snaktype: "value",
  datavalue: { type: "time", value: { time: value, precision } },
});
const LABELS = { Q1: "Marta Oyelaran", Q2: "Tobias Wendt", Q3: "Halden Freight", Q4: "Ade Oyelaran" };
const CLAIMS = {
  Q1: {
    P26: [
      { rank: "normal", mainsnak: item("Q2"), references: [{ snaks: { P143: [item("Q328")] } }] },
      { rank: "deprecated", mainsnak: item("Q4") },
      { rank: "normal", mainsnak: { snaktype: "somevalue" } },
    ],
    P22: [{ rank: "normal", mainsnak: item("Q4"), qualifiers: { P1310: [item("Q3")] } }],
    P108: [
      {
        rank: "normal",
        mainsnak: item("Q3"),
        qualifiers: { P580: [time("+1994-00-00T00:00:00Z", 9)] },
        references: [{ snaks: { P854: [text("https://example.org/cv")] } }],
      },
    ],
    P3388: [{ rank: "normal", mainsnak: text("11-Marta_Oyelaran") }],
  },
  Q2: { P26: [{ rank: "normal", mainsnak: item("Q1") }] },
};

const sis = (id, name, primary_ext) => ({ type: "entities", id, attributes: { name, primary_ext, blurb: null } });
const sisLink = (id, attributes) => ({ type: "relationships", id, attributes: { entity1_id: 11, ...attributes } });

export const LEI = { child: "5493001KJTIIGC8Y1R12", parent: "529900T8BM49AURSDO55" };
const lei = (id, name) => ({
  type: "lei-records",
  id,
  attributes: { entity: { legalName: { name }, jurisdiction: "NO" } },
});

const author = (id, display_name) => ({ id: `https://openalex.org/${id}`, display_name });
const thing = (id, schema, name, more = {}) => ({ id, schema, caption: name, properties: { name: [name], ...more } });

/** `reply` gives the body for a request, or undefined for a 404. `claims` are what is held after reading `id`. */
export const CONTRACTS = [
  {
    register: "wikidata",
    node: "Marta Oyelaran",
    id: "Q1",
    missing: "Q99",
    licence: "CC0 1.0",
    claims: [
      ["Ade Oyelaran", "Marta Oyelaran", { kind: "parent_of" }, "alleged"],
      ["Marta Oyelaran", "Tobias Wendt", { kind: "married" }, "stated"],
      ["Marta Oyelaran", "Halden Freight", { kind: "worked_for", from: "1994" }, "stated"],
    ],
    reply({ searchParams: query }) {
      if (query.get("action") === "wbsearchentities") {
        const hits = Object.entries(LABELS).map(([id, label]) => ({ id, label, description: "of Halden" }));
        return { search: hits };
      }
      const ids = query.get("ids").split("|");
      if (ids.includes("Q99")) return { error: { code: "no-such-entity", info: "Could not find it" } };
      const claims = (id) => (query.get("props").includes("claims") ? { claims: CLAIMS[id] ?? [] } : {});
      return {
        entities: Object.fromEntries(
          ids.map((id) => [id, { id, labels: { en: { value: LABELS[id] } }, ...claims(id) }]),
        ),
      };
    },
  },
  {
    register: "littlesis",
    node: "Marta Oyelaran",
    id: "11",
    missing: "99",
    licence: "CC BY-SA 4.0",
    limited: 503,
    claims: [
      ["Marta Oyelaran", "Halden Freight", { kind: "directed", role: "Chair", from: "2001" }, "stated"],
      [
        "Marta Oyelaran",
        "Tobias Wendt",
        { kind: "donated_to", amount: "500", currency: "USD", date: "2004-05-06" },
        "stated",
      ],
    ],
    reply({ pathname, searchParams: query }) {
      const pages = [
        sisLink(1, {
          entity2_id: 12,
          category_id: 1,
          description1: "Chair",
          start_date: "2001-00-00",
          category_attributes: { is_board: true },
        }),
        sisLink(2, {
          entity2_id: 13,
          category_id: 5,
          amount: 500,
          currency: "usd",
          start_date: "2004-05-06",
          end_date: "2004-05-06",
        }),
      ];
      return {
        "/api/entities/search": { data: [sis(13, "Tobias Wendt", "Person"), sis(11, "Marta Oyelaran", "Person")] },
        "/api/entities/11": { data: sis(11, "Marta Oyelaran", "Person") },
        "/api/entities/11/relationships": { meta: { pageCount: 2 }, data: [pages[Number(query.get("page")) - 1]] },
        "/api/entities": { data: [sis(12, "Halden Freight", "Org"), sis(13, "Tobias Wendt", "Person")] },
      }[pathname];
    },
  },
  {
    register: "gleif",
    node: "Halden Freight",
    id: LEI.child,
    missing: "00000000000000000099",
    licence: "CC0 1.0",
    claims: [["Nordhavn Holding", "Halden Freight", { kind: "parent_company_of", from: "2016-02-01" }, "stated"]],
    reply({ pathname }) {
      const periods = [
        { type: "ACCOUNTING_PERIOD", startDate: "2023-01-01T00:00:00Z" },
        { type: "RELATIONSHIP_PERIOD", startDate: "2016-02-01T00:00:00Z" },
      ];
      return {
        "": { data: [lei(LEI.child, "Halden Freight AS"), lei(LEI.parent, "Nordhavn Holding")] },
        [`/${LEI.child}`]: { data: lei(LEI.child, "Halden Freight") },
        [`/${LEI.child}/direct-parent`]: { data: lei(LEI.parent, "Nordhavn Holding") },
        [`/${LEI.child}/ultimate-parent`]: { data: lei(LEI.parent, "Nordhavn Holding") },
        [`/${LEI.child}/direct-parent-relationship`]: {
          data: { attributes: { relationship: { startNode: { id: LEI.child }, periods } } },
        },
        [`/${LEI.child}/direct-children`]: { data: [] },
      }[pathname.replace("/api/v1/lei-records", "")];
    },
  },
  {
    register: "openalex",
    node: "Ines Carvalho",
    id: "A1",
    missing: "A99",
    licence: "CC0 1.0",
    claims: [
      ["Ines Carvalho", "The harbour trust", { kind: "wrote", date: "1990-01-02" }, "stated"],
      ["Ines Carvalho", "Jo Birch", { kind: "coauthor_of" }, "stated"],
      ["Ines Carvalho", "Halden Institute", { kind: "affiliated_with" }, "stated"],
    ],
    reply({ pathname }) {
      const authorships = [
        { author: author("A1", "Ines Carvalho"), institutions: [author("I1", "Halden Institute")] },
        { author: author("A2", "Jo Birch"), institutions: [] },
      ];
      return {
        "/authors": { results: [author("A2", "Jo Birch"), author("A1", "Ines Carvalho")] },
        "/authors/A1": author("A1", "Ines Carvalho"),
        "/works": {
          meta: { count: 1 },
          results: [{ ...author("W1", "The <i>harbour</i> trust"), publication_date: "1990-01-02", authorships }],
        },
      }[pathname];
    },
  },
  {
    register: "companies_house",
    node: "Halden Freight",
    id: "01234567",
    missing: "00000099",
    authorization: `Basic ${btoa("a-made-up-register-key:")}`,
    licence: expect.stringContaining("personal data"),
    claims: [
      ["Marta O'Neill", "Halden Freight", { kind: "directed", from: "2001-02-03", until: "2009-10-11" }, "stated"],
      ["Tobias Wendt", "Halden Freight", { kind: "officer_of", role: "secretary" }, "stated"],
      ["Marta O'Neill", "Halden Freight", { kind: "owned", share: "25% to 50%" }, "stated"],
    ],
    reply({ pathname, searchParams: query }) {
      const links = (id) => ({ officer: { appointments: `/officers/${id}/appointments` } });
      const officers = [
        {
          name: "O'NEILL, Marta",
          officer_role: "director",
          appointed_on: "2001-02-03",
          resigned_on: "2009-10-11",
          links: links("abcDEF_123-x"),
        },
        { name: "WENDT, Tobias, Dr", officer_role: "secretary", links: links("ghiJKL_456-y") },
      ];
      const natures_of_control = ["ownership-of-shares-25-to-50-percent"];
      return {
        "/search/companies": { items: [{ title: "HALDEN FREIGHT LIMITED", company_number: "01234567" }] },
        "/search/officers": { items: [] },
        "/company/01234567": { company_name: "Halden Freight" },
        "/company/01234567/officers": { total_results: 2, items: [officers[Number(query.get("start_index"))]] },
        "/company/01234567/persons-with-significant-control": {
          total_results: 1,
          items: [
            { name: "Mrs Marta O'Neill", kind: "individual-person-with-significant-control", natures_of_control },
          ],
        },
      }[pathname];
    },
  },
  {
    register: "opensanctions",
    node: "Marta Oyelaran",
    id: "NK-marta",
    missing: "NK-nobody",
    authorization: "ApiKey a-made-up-register-key",
    licence: "CC BY-NC 4.0",
    limitedAs: "no_credit",
    claims: [
      ["Marta Oyelaran", "Halden Freight", { kind: "owned", share: "40%" }, "stated"],
      ["Harbour Office", "Marta Oyelaran", { kind: "sanctioned", from: "2020-01-01" }, "stated"],
    ],
    reply({ pathname }) {
      const properties = {
        owner: ["NK-marta"],
        asset: [thing("NK-halden", "Company", "Halden Freight")],
        percentage: ["40"],
      };
      const sanction = {
        id: "s1",
        schema: "Sanction",
        properties: { authority: ["Harbour Office"], startDate: ["2020-01-01"] },
      };
      return {
        "/search/default": { results: [thing("NK-marta", "Person", "Marta Oyelaran")] },
        "/entities/NK-marta": thing("NK-marta", "Person", "Marta Oyelaran", {
          ownershipOwner: [{ id: "o1", schema: "Ownership", properties }],
          sanctions: [sanction],
        }),
      }[pathname];
    },
  },
];
