import { staff } from "../lib/staff";

export default function Staff() {
  return <p>{staff.length}</p>;
}
