import { index, route } from "@react-router/dev/routes";

export default [
  index("routes/_index.jsx"),
  route("trips", "routes/trips.jsx", [index("routes/trips._index.jsx"), route(":city", "routes/trips.$city.jsx")]),
  route("feed", "routes/feed.jsx"),
];
