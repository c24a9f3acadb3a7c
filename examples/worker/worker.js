import { SchemeError } from "schwa";

import { splitOrder } from "./orders.scm";

export default {
  async fetch(request) {
    if (request.method !== "POST") return Response.json({ error: "POST an order" }, { status: 405 });
    try {
      return new Response(splitOrder(await request.text()), { headers: { "content-type": "application/json" } });
    } catch (error) {
      if (!(error instanceof SchemeError)) throw error;
      return Response.json({ error: error.message }, { status: 400 });
    }
  },
};
