\ A small production plan
Maximize multi-objectives
 profit: Priority=0 Weight=1 AbsTol=0 RelTol=0
  30 chairs + 1250.5 tables - 0.1 crédit
 safety: Priority=0 Weight=1 AbsTol=0 RelTol=0
  -2 chairs + 0.25 tables
Subject To
 wood: 2 chairs + 5 tables <= 12000
 orders: chairs + tables >= 10
 cash: 3 chairs - crédit = -4
Bounds
 0 <= chairs <= 40
 tables >= 1.5
 crédit free
End
