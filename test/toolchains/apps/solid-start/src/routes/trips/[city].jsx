import { sights } from "../../lib/sights";

export default function City() {
  return <p>{sights.length}</p>;
}
