# A made-up UE.
supi: 'imsi-001010000000003'
mcc: '001'
mnc: '01'
key: '00112233445566778899aabbccddeeff'
op: '0f1e2d3c4b5a69788796a5b4c3d2e1f0'
opType: 'OPC'

gnbSearchList:
  - 127.0.0.1

uacAic:
  mps: true
  mcs: false

uacAcc:
  normalClass: 3
  class11: true
  class12: false
  class13: false
  class14: false
  class15: false
