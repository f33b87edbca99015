import { menu } from "../lib/menu";

export default function Menu() {
  return <p>{menu.length}</p>;
}
