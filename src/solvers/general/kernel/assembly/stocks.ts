import { Flow, Material, Node } from './shop';

/** Draws the node's materials, and says from when they are there. Only the list before `place` has produced any. */
export function draw(node: Node, place: i32): i32 {
  let from = 0;
  for (let flow = node.consumes; flow; flow = flow!.next) {
    const material = flow.material;
    from = max(from, material.drawn ? drawBought(material, flow.amount) : drawMade(flow, place));
  }
  return from;
}

function drawBought(material: Material, amount: i32): i32 {
  let missing = load<i32>(material.drawn) + amount;
  store<i32>(material.drawn, missing);
  for (let at = 0; at < material.receipts.length; at++)
    if ((missing -= material.receipts[at]) <= 0) return min(material.receiptTimes[at], material.leadTime);
  return material.leadTime;
}

/** The first delivery with which supplies cover this consumer and all before it in the list. */
function drawMade(flow: Flow, place: i32): i32 {
  const material = flow.material;
  let needed = 0;
  for (let at = 0; at < material.consumers.length; at++)
    if (material.consumers[at].node.place <= flow.node.place) needed += material.consumers[at].amount;
  let from = material.leadTime;
  for (let at = 0; at < material.receipts.length; at++) {
    const time = material.receiptTimes[at];
    if (time < from && supplyBy(material, time, place) >= needed) from = time;
  }
  for (let at = 0; at < material.producers.length; at++) {
    const producer = material.producers[at].node;
    if (producer.place < place && producer.end < from && supplyBy(material, producer.end, place) >= needed)
      from = producer.end;
  }
  return from;
}

function supplyBy(material: Material, time: i32, place: i32): i32 {
  let supply = 0;
  for (let at = 0; at < material.receipts.length && material.receiptTimes[at] <= time; at++)
    supply += material.receipts[at];
  for (let at = 0; at < material.producers.length; at++) {
    const flow = material.producers[at];
    if (flow.node.place < place && flow.node.end <= time) supply += flow.amount;
  }
  return supply;
}
