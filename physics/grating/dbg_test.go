package grating
import ("testing";"qcmt/physics";"qcmt/physics/material";"fmt";"math")
func TestDbg(t *testing.T){
 b:=newBody(Config{Pitch:.4,Ambient:1,Substrate:material.Index(1.5),Low:2*math.Pi/1.0,High:2*math.Pi/.3,Layers:[]Layer{{Thickness:.3,Ridge:material.Index(2.4),Groove:material.Index(1),Fill:1}}})
 s:=b.newSearch(b.window); _=physics.TE
 fmt.Println(s.strips,s.depth)
 for l:=1;l<=3;l++{
 r,_:=b.solveLevel(t.Context(),b.window,l)
 f:=s.identify(t.Context(),r)
 c,v:=s.count(t.Context(),r.mesh,polesOf(f))
 fmt.Printf("%d %.9f\n missed %.9f %v %d\n",len(r.modes),polesOf(f),c,v,len(s.recover(t.Context(),r,f,c))-len(f))
 }
}
