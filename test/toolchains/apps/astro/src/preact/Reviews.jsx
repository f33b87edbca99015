import { reviews } from "../lib/reviews";

export default function Reviews() {
  return <p>{reviews.length}</p>;
}
