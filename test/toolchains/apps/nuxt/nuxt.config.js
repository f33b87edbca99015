export default defineNuxtConfig({
  telemetry: false,
  compatibilityDate: "2025-01-01",
  // With payloads, `nuxt generate` fails under a base path.
  experimental: { payloadExtraction: false },
  sourcemap: { client: true, server: true },
  nitro: { experimental: { sourcemapMinify: false }, output: { dir: process.env.STATIC ? "out-static" : "out-node" } },
  app: { baseURL: "/shop/", buildAssetsDir: "/static/" },
  css: ["~/assets/main.css"],
});
