import node from "@astrojs/node";
import preact from "@astrojs/preact";
import react from "@astrojs/react";

const onDemand = { outDir: "out-node", output: "server", adapter: node({ mode: "standalone" }) };

export default {
  base: "/shop",
  integrations: [react({ include: ["**/react/*"] }), preact({ include: ["**/preact/*"] })],
  build: { assets: "res", inlineStylesheets: "never" },
  vite: { build: { sourcemap: true } },
  ...(process.env.STATIC ? { outDir: "out-static" } : onDemand),
};
