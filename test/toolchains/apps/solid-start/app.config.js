import { defineConfig } from "@solidjs/start/config";

export default defineConfig({ vite: { build: { sourcemap: true } }, server: { baseURL: "/shop" } });
