import { reactRouter } from "@react-router/dev/vite";

export default {
  base: "/shop/",
  plugins: [reactRouter()],
  build: { sourcemap: true, assetsInlineLimit: 0, assetsDir: "res", manifest: true },
};
