import styles from "../city.css?url";
import { sights } from "../lib/sights";

export const links = () => [{ rel: "stylesheet", href: styles }];

export default function City() {
  return <p onClick={() => import("../lib/reviews").then(console.log)}>{sights.length}</p>;
}
