export const coffees = [
  { name: "Yirgacheffe", origin: "ኢትዮጵያ", perKilo: 38 },
  { name: "Tarrazú", origin: "Costa Rica", perKilo: 31 },
  { name: "Cerrado", origin: "Brasil", perKilo: 22 },
  { name: "Cầu Đất", origin: "Việt Nam", perKilo: 26 },
];
