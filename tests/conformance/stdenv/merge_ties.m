|| A tie goes to the list that gave the last item.
main = lay [show (merge [1,2.0] [1.0,2]), show (merge [1] [0,1.0]), show (sort [1.0,1,1.0,0]),
            show (sort [3,2.0,1,3.0,2,1.0,1,2.0,3])]
