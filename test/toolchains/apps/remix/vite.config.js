import { vitePlugin } from "@remix-run/dev";

export default { plugins: [vitePlugin()], build: { sourcemap: true } };
