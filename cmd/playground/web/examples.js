// What the page opens on, and the others that it offers, as addresses.

const verse = `the rain ran down the lane,
the rain ran down the drain,
the drain ran into the sea,
and the sea rose into the air,
and then the air ran into the hill,
and there, once more, it was rain,
and the rain ran down the lane.`;

const examples = {
  "The rain": { text: verse },
  "A short sentence": { text: "the cat sat on the mat with the hat" },
  "A match that copies itself": { text: "HAHAHAHAHAHAHAHAHAHAHAHA!" },
  "Four letters": { text: "GATTACAGCTTAGGCATCGATTGCAAGTCCGTAACGGTTCAGATACCTGAGTTCGCATAGGACTTAACGCGTATCAGGTCAATGCCTAGTTGACGAATCTGGCTA" },
  "Other scripts": { text: "你好，世界。你好，朋友。\nمرحبا بالعالم، مرحبا يا صديقي\na naïve café, a naïve idea" },
  "A broken gzip file": { hex: "1f 8b 08 00 00 00 00 00 00 03 cb 48 44 20 00" },
  "Huffman: ABRACADABRA": { mode: "huffman", text: "ABRACADABRA" },
  "Huffman: counts": { mode: "huffman", counts: "sun 50, cloud 25, rain 15, snow 10" },
  "Huffman: a length limit": { mode: "huffman", counts: "1 1 2 3 5 8 13 21", limit: 4 },
};
