import { sights } from "../lib/sights";

export default function City() {
  return <p onClick={() => import("../lib/reviews").then(console.log)}>{sights.length}</p>;
}
