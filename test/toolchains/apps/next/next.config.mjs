export default {
  basePath: "/shop",
  productionBrowserSourceMaps: true,
  experimental: { serverSourceMaps: true, cpus: 1 },
  distDir: process.env.DIST,
  output: process.env.STATIC ? "export" : undefined,
};
