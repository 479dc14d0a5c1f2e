// The noise in a radar's profiles. A second difference in range takes out attenuation and the rain's own slopes, and
// its change from one profile to the next takes out whatever stands still, such as the shape of a ceiling.
import { F32s, F64s, mark, release, Span } from '../memory';
import { magnitude, minus, plus, read, splat } from './vectors';

/** The mean size of that change. NaN at the end gates, beside a missing sample, and for a single profile. */
export function roughnessOf(
  reflectivityDbz: F32s, // address
  profileCount: i32,
  gateCount: i32,
  roughnessDb: F64s, // returned: gateCount
): void {
  const marked = mark();
  const sums = Span.allocate<f32>(gateCount + 4);
  if (ASC_FEATURE_SIMD) sumChanges<v128>(reflectivityDbz, profileCount, gateCount, sums);
  else sumChanges<f32>(reflectivityDbz, profileCount, gateCount, sums);
  for (let gate = 0; gate < gateCount; gate++)
    roughnessDb[gate] = gate > 0 && gate < gateCount - 1 ? <f64>sums[gate] / (profileCount - 1) : NaN;
  release(marked);
}

function sumChanges<V>(dbz: F32s, profileCount: i32, gateCount: i32, sums: F32s): void {
  for (let gate = 1; gate < gateCount - 1; gate += <i32>(sizeof<V>() / sizeof<f32>())) {
    let sum = splat<V>(0);
    let before = bend<V>(dbz, gate);
    for (let i = gate + gateCount, end = profileCount * gateCount; i < end; i += gateCount) {
      const now = bend<V>(dbz, i);
      sum = plus(sum, magnitude(minus(now, before)));
      before = now;
    }
    store<V>(sums.address(gate), sum);
  }
}


@inline
function bend<V>(dbz: F32s, i: i32): V {
  const middle = read<V>(dbz, i);
  return minus(plus(read<V>(dbz, i - 1), read<V>(dbz, i + 1)), plus(middle, middle));
}
