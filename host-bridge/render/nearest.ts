/** Ends a message about an unknown name: the likeliest of `known`, if one is near, and all of them. */
export function choicesFor(name: string, known: readonly string[], plural: string): string {
  if (known.length === 0) return `It has no ${plural}.`;
  const wanted = name.toLowerCase().slice(0, 100);
  const distances = known.map((candidate) => distance(wanted, candidate.toLowerCase()));
  const least = Math.min(...distances);
  const nearest = known[distances.indexOf(least)];
  const isNear = least <= Math.max(wanted.length, nearest.length) * 0.6;
  return `${isNear ? `Did you mean "${nearest}"? ` : ""}Its ${plural} are: ${known.join(", ")}.`;
}

/** People shorten names and mistype them, but seldom at their start. */
function distance(a: string, b: string): number {
  return editDistance(a, b) * (a.slice(0, 3) === b.slice(0, 3) ? 0.5 : 1);
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    row = next;
  }
  return row[b.length];
}
