import Sights from "./sights";

export const generateStaticParams = () => [{ city: "rome" }];

export default function City() {
  return <Sights />;
}
