import nodeAdapter from "@sveltejs/adapter-node";
import staticAdapter from "@sveltejs/adapter-static";

export default {
  kit: {
    adapter: process.env.STATIC
      ? staticAdapter({ pages: "out-static", fallback: "200.html" })
      : nodeAdapter({ out: "out-node" }),
    appDir: "res",
    paths: { base: "/shop" },
    prerender: { handleUnseenRoutes: "ignore" },
  },
};
