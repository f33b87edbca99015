export default function AllTrips() {
  return <p>All</p>;
}
