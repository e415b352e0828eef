// Built from frontend/ by `npm run build`. Do not edit.
var Po=Object.defineProperty;var Co=Object.getOwnPropertyDescriptor;var m=(o,t,e,r)=>{for(var s=r>1?void 0:r?Co(t,e):t,n=o.length-1,a;n>=0;n--)(a=o[n])&&(s=(r?a(t,e,s):a(s))||s);return r&&s&&Po(t,e,s),s};var at=globalThis,lt=at.ShadowRoot&&(at.ShadyCSS===void 0||at.ShadyCSS.nativeShadow)&&"adoptedStyleSheets"in Document.prototype&&"replace"in CSSStyleSheet.prototype,Ar=Symbol(),xr=new WeakMap,dt=class{constructor(t,e,r){if(this._$cssResult$=!0,r!==Ar)throw Error("CSSResult is not constructable. Use `unsafeCSS` or `css` instead.");this.cssText=t,this.t=e}get styleSheet(){let t=this.o,e=this.t;if(lt&&t===void 0){let r=e!==void 0&&e.length===1;r&&(t=xr.get(e)),t===void 0&&((this.o=t=new CSSStyleSheet).replaceSync(this.cssText),r&&xr.set(e,t))}return t}toString(){return this.cssText}},ct=o=>new dt(typeof o=="string"?o:o+"",void 0,Ar);var Er=(o,t)=>{if(lt)o.adoptedStyleSheets=t.map(e=>e instanceof CSSStyleSheet?e:e.styleSheet);else for(let e of t){let r=document.createElement("style"),s=at.litNonce;s!==void 0&&r.setAttribute("nonce",s),r.textContent=e.cssText,o.appendChild(r)}},Wt=lt?o=>o:o=>o instanceof CSSStyleSheet?(t=>{let e="";for(let r of t.cssRules)e+=r.cssText;return ct(e)})(o):o;var{is:qo,defineProperty:Ro,getOwnPropertyDescriptor:Mo,getOwnPropertyNames:No,getOwnPropertySymbols:Uo,getPrototypeOf:Lo}=Object,pt=globalThis,Sr=pt.trustedTypes,Do=Sr?Sr.emptyScript:"",Fo=pt.reactiveElementPolyfillSupport,Me=(o,t)=>o,Ne={toAttribute(o,t){switch(t){case Boolean:o=o?Do:null;break;case Object:case Array:o=o==null?o:JSON.stringify(o)}return o},fromAttribute(o,t){let e=o;switch(t){case Boolean:e=o!==null;break;case Number:e=o===null?null:Number(o);break;case Object:case Array:try{e=JSON.parse(o)}catch{e=null}}return e}},ut=(o,t)=>!qo(o,t),Tr={attribute:!0,type:String,converter:Ne,reflect:!1,useDefault:!1,hasChanged:ut};Symbol.metadata??=Symbol("metadata"),pt.litPropertyMetadata??=new WeakMap;var W=class extends HTMLElement{static addInitializer(t){this._$Ei(),(this.l??=[]).push(t)}static get observedAttributes(){return this.finalize(),this._$Eh&&[...this._$Eh.keys()]}static createProperty(t,e=Tr){if(e.state&&(e.attribute=!1),this._$Ei(),this.prototype.hasOwnProperty(t)&&((e=Object.create(e)).wrapped=!0),this.elementProperties.set(t,e),!e.noAccessor){let r=Symbol(),s=this.getPropertyDescriptor(t,r,e);s!==void 0&&Ro(this.prototype,t,s)}}static getPropertyDescriptor(t,e,r){let{get:s,set:n}=Mo(this.prototype,t)??{get(){return this[e]},set(a){this[e]=a}};return{get:s,set(a){let c=s?.call(this);n?.call(this,a),this.requestUpdate(t,c,r)},configurable:!0,enumerable:!0}}static getPropertyOptions(t){return this.elementProperties.get(t)??Tr}static _$Ei(){if(this.hasOwnProperty(Me("elementProperties")))return;let t=Lo(this);t.finalize(),t.l!==void 0&&(this.l=[...t.l]),this.elementProperties=new Map(t.elementProperties)}static finalize(){if(this.hasOwnProperty(Me("finalized")))return;if(this.finalized=!0,this._$Ei(),this.hasOwnProperty(Me("properties"))){let e=this.properties,r=[...No(e),...Uo(e)];for(let s of r)this.createProperty(s,e[s])}let t=this[Symbol.metadata];if(t!==null){let e=litPropertyMetadata.get(t);if(e!==void 0)for(let[r,s]of e)this.elementProperties.set(r,s)}this._$Eh=new Map;for(let[e,r]of this.elementProperties){let s=this._$Eu(e,r);s!==void 0&&this._$Eh.set(s,e)}this.elementStyles=this.finalizeStyles(this.styles)}static finalizeStyles(t){let e=[];if(Array.isArray(t)){let r=new Set(t.flat(1/0).reverse());for(let s of r)e.unshift(Wt(s))}else t!==void 0&&e.push(Wt(t));return e}static _$Eu(t,e){let r=e.attribute;return r===!1?void 0:typeof r=="string"?r:typeof t=="string"?t.toLowerCase():void 0}constructor(){super(),this._$Ep=void 0,this.isUpdatePending=!1,this.hasUpdated=!1,this._$Em=null,this._$Ev()}_$Ev(){this._$ES=new Promise(t=>this.enableUpdating=t),this._$AL=new Map,this._$E_(),this.requestUpdate(),this.constructor.l?.forEach(t=>t(this))}addController(t){(this._$EO??=new Set).add(t),this.renderRoot!==void 0&&this.isConnected&&t.hostConnected?.()}removeController(t){this._$EO?.delete(t)}_$E_(){let t=new Map,e=this.constructor.elementProperties;for(let r of e.keys())this.hasOwnProperty(r)&&(t.set(r,this[r]),delete this[r]);t.size>0&&(this._$Ep=t)}createRenderRoot(){let t=this.shadowRoot??this.attachShadow(this.constructor.shadowRootOptions);return Er(t,this.constructor.elementStyles),t}connectedCallback(){this.renderRoot??=this.createRenderRoot(),this.enableUpdating(!0),this._$EO?.forEach(t=>t.hostConnected?.())}enableUpdating(t){}disconnectedCallback(){this._$EO?.forEach(t=>t.hostDisconnected?.())}attributeChangedCallback(t,e,r){this._$AK(t,r)}_$ET(t,e){let r=this.constructor.elementProperties.get(t),s=this.constructor._$Eu(t,r);if(s!==void 0&&r.reflect===!0){let n=(r.converter?.toAttribute!==void 0?r.converter:Ne).toAttribute(e,r.type);this._$Em=t,n==null?this.removeAttribute(s):this.setAttribute(s,n),this._$Em=null}}_$AK(t,e){let r=this.constructor,s=r._$Eh.get(t);if(s!==void 0&&this._$Em!==s){let n=r.getPropertyOptions(s),a=typeof n.converter=="function"?{fromAttribute:n.converter}:n.converter?.fromAttribute!==void 0?n.converter:Ne;this._$Em=s;let c=a.fromAttribute(e,n.type);this[s]=c??this._$Ej?.get(s)??c,this._$Em=null}}requestUpdate(t,e,r,s=!1,n){if(t!==void 0){let a=this.constructor;if(s===!1&&(n=this[t]),r??=a.getPropertyOptions(t),!((r.hasChanged??ut)(n,e)||r.useDefault&&r.reflect&&n===this._$Ej?.get(t)&&!this.hasAttribute(a._$Eu(t,r))))return;this.C(t,e,r)}this.isUpdatePending===!1&&(this._$ES=this._$EP())}C(t,e,{useDefault:r,reflect:s,wrapped:n},a){r&&!(this._$Ej??=new Map).has(t)&&(this._$Ej.set(t,a??e??this[t]),n!==!0||a!==void 0)||(this._$AL.has(t)||(this.hasUpdated||r||(e=void 0),this._$AL.set(t,e)),s===!0&&this._$Em!==t&&(this._$Eq??=new Set).add(t))}async _$EP(){this.isUpdatePending=!0;try{await this._$ES}catch(e){Promise.reject(e)}let t=this.scheduleUpdate();return t!=null&&await t,!this.isUpdatePending}scheduleUpdate(){return this.performUpdate()}performUpdate(){if(!this.isUpdatePending)return;if(!this.hasUpdated){if(this.renderRoot??=this.createRenderRoot(),this._$Ep){for(let[s,n]of this._$Ep)this[s]=n;this._$Ep=void 0}let r=this.constructor.elementProperties;if(r.size>0)for(let[s,n]of r){let{wrapped:a}=n,c=this[s];a!==!0||this._$AL.has(s)||c===void 0||this.C(s,void 0,n,c)}}let t=!1,e=this._$AL;try{t=this.shouldUpdate(e),t?(this.willUpdate(e),this._$EO?.forEach(r=>r.hostUpdate?.()),this.update(e)):this._$EM()}catch(r){throw t=!1,this._$EM(),r}t&&this._$AE(e)}willUpdate(t){}_$AE(t){this._$EO?.forEach(e=>e.hostUpdated?.()),this.hasUpdated||(this.hasUpdated=!0,this.firstUpdated(t)),this.updated(t)}_$EM(){this._$AL=new Map,this.isUpdatePending=!1}get updateComplete(){return this.getUpdateComplete()}getUpdateComplete(){return this._$ES}shouldUpdate(t){return!0}update(t){this._$Eq&&=this._$Eq.forEach(e=>this._$ET(e,this[e])),this._$EM()}updated(t){}firstUpdated(t){}};W.elementStyles=[],W.shadowRootOptions={mode:"open"},W[Me("elementProperties")]=new Map,W[Me("finalized")]=new Map,Fo?.({ReactiveElement:W}),(pt.reactiveElementVersions??=[]).push("2.1.2");var zt=globalThis,Or=o=>o,mt=zt.trustedTypes,Pr=mt?mt.createPolicy("lit-html",{createHTML:o=>o}):void 0,Yt="$lit$",K=`lit$${Math.random().toFixed(9).slice(2)}$`,Vt="?"+K,Io=`<${Vt}>`,ie=document,Le=()=>ie.createComment(""),De=o=>o===null||typeof o!="object"&&typeof o!="function",Gt=Array.isArray,Ur=o=>Gt(o)||typeof o?.[Symbol.iterator]=="function",Kt=`[ 	
\f\r]`,Ue=/<(?:(!--|\/[^a-zA-Z])|(\/?[a-zA-Z][^>\s]*)|(\/?$))/g,Cr=/-->/g,qr=/>/g,oe=RegExp(`>|${Kt}(?:([^\\s"'>=/]+)(${Kt}*=${Kt}*(?:[^ 	
\f\r"'\`<>=]|("|')|))|$)`,"g"),Rr=/'/g,Mr=/"/g,Lr=/^(?:script|style|textarea|title)$/i,Qt=o=>(t,...e)=>({_$litType$:o,strings:t,values:e}),d=Qt(1),xs=Qt(2),As=Qt(3),q=Symbol.for("lit-noChange"),p=Symbol.for("lit-nothing"),Nr=new WeakMap,se=ie.createTreeWalker(ie,129);function Dr(o,t){if(!Gt(o)||!o.hasOwnProperty("raw"))throw Error("invalid template strings array");return Pr!==void 0?Pr.createHTML(t):t}var Fr=(o,t)=>{let e=o.length-1,r=[],s,n=t===2?"<svg>":t===3?"<math>":"",a=Ue;for(let c=0;c<e;c++){let u=o[c],g,k,y=-1,A=0;for(;A<u.length&&(a.lastIndex=A,k=a.exec(u),k!==null);)A=a.lastIndex,a===Ue?k[1]==="!--"?a=Cr:k[1]!==void 0?a=qr:k[2]!==void 0?(Lr.test(k[2])&&(s=RegExp("</"+k[2],"g")),a=oe):k[3]!==void 0&&(a=oe):a===oe?k[0]===">"?(a=s??Ue,y=-1):k[1]===void 0?y=-2:(y=a.lastIndex-k[2].length,g=k[1],a=k[3]===void 0?oe:k[3]==='"'?Mr:Rr):a===Mr||a===Rr?a=oe:a===Cr||a===qr?a=Ue:(a=oe,s=void 0);let b=a===oe&&o[c+1].startsWith("/>")?" ":"";n+=a===Ue?u+Io:y>=0?(r.push(g),u.slice(0,y)+Yt+u.slice(y)+K+b):u+K+(y===-2?c:b)}return[Dr(o,n+(o[e]||"<?>")+(t===2?"</svg>":t===3?"</math>":"")),r]},Fe=class o{constructor({strings:t,_$litType$:e},r){let s;this.parts=[];let n=0,a=0,c=t.length-1,u=this.parts,[g,k]=Fr(t,e);if(this.el=o.createElement(g,r),se.currentNode=this.el.content,e===2||e===3){let y=this.el.content.firstChild;y.replaceWith(...y.childNodes)}for(;(s=se.nextNode())!==null&&u.length<c;){if(s.nodeType===1){if(s.hasAttributes())for(let y of s.getAttributeNames())if(y.endsWith(Yt)){let A=k[a++],b=s.getAttribute(y).split(K),P=/([.?@])?(.*)/.exec(A);u.push({type:1,index:n,name:P[2],strings:b,ctor:P[1]==="."?ft:P[1]==="?"?gt:P[1]==="@"?yt:ae}),s.removeAttribute(y)}else y.startsWith(K)&&(u.push({type:6,index:n}),s.removeAttribute(y));if(Lr.test(s.tagName)){let y=s.textContent.split(K),A=y.length-1;if(A>0){s.textContent=mt?mt.emptyScript:"";for(let b=0;b<A;b++)s.append(y[b],Le()),se.nextNode(),u.push({type:2,index:++n});s.append(y[A],Le())}}}else if(s.nodeType===8)if(s.data===Vt)u.push({type:2,index:n});else{let y=-1;for(;(y=s.data.indexOf(K,y+1))!==-1;)u.push({type:7,index:n}),y+=K.length-1}n++}}static createElement(t,e){let r=ie.createElement("template");return r.innerHTML=t,r}};function ne(o,t,e=o,r){if(t===q)return t;let s=r!==void 0?e._$Co?.[r]:e._$Cl,n=De(t)?void 0:t._$litDirective$;return s?.constructor!==n&&(s?._$AO?.(!1),n===void 0?s=void 0:(s=new n(o),s._$AT(o,e,r)),r!==void 0?(e._$Co??=[])[r]=s:e._$Cl=s),s!==void 0&&(t=ne(o,s._$AS(o,t.values),s,r)),t}var ht=class{constructor(t,e){this._$AV=[],this._$AN=void 0,this._$AD=t,this._$AM=e}get parentNode(){return this._$AM.parentNode}get _$AU(){return this._$AM._$AU}u(t){let{el:{content:e},parts:r}=this._$AD,s=(t?.creationScope??ie).importNode(e,!0);se.currentNode=s;let n=se.nextNode(),a=0,c=0,u=r[0];for(;u!==void 0;){if(a===u.index){let g;u.type===2?g=new ve(n,n.nextSibling,this,t):u.type===1?g=new u.ctor(n,u.name,u.strings,this,t):u.type===6&&(g=new vt(n,this,t)),this._$AV.push(g),u=r[++c]}a!==u?.index&&(n=se.nextNode(),a++)}return se.currentNode=ie,s}p(t){let e=0;for(let r of this._$AV)r!==void 0&&(r.strings!==void 0?(r._$AI(t,r,e),e+=r.strings.length-2):r._$AI(t[e])),e++}},ve=class o{get _$AU(){return this._$AM?._$AU??this._$Cv}constructor(t,e,r,s){this.type=2,this._$AH=p,this._$AN=void 0,this._$AA=t,this._$AB=e,this._$AM=r,this.options=s,this._$Cv=s?.isConnected??!0}get parentNode(){let t=this._$AA.parentNode,e=this._$AM;return e!==void 0&&t?.nodeType===11&&(t=e.parentNode),t}get startNode(){return this._$AA}get endNode(){return this._$AB}_$AI(t,e=this){t=ne(this,t,e),De(t)?t===p||t==null||t===""?(this._$AH!==p&&this._$AR(),this._$AH=p):t!==this._$AH&&t!==q&&this._(t):t._$litType$!==void 0?this.$(t):t.nodeType!==void 0?this.T(t):Ur(t)?this.k(t):this._(t)}O(t){return this._$AA.parentNode.insertBefore(t,this._$AB)}T(t){this._$AH!==t&&(this._$AR(),this._$AH=this.O(t))}_(t){this._$AH!==p&&De(this._$AH)?this._$AA.nextSibling.data=t:this.T(ie.createTextNode(t)),this._$AH=t}$(t){let{values:e,_$litType$:r}=t,s=typeof r=="number"?this._$AC(t):(r.el===void 0&&(r.el=Fe.createElement(Dr(r.h,r.h[0]),this.options)),r);if(this._$AH?._$AD===s)this._$AH.p(e);else{let n=new ht(s,this),a=n.u(this.options);n.p(e),this.T(a),this._$AH=n}}_$AC(t){let e=Nr.get(t.strings);return e===void 0&&Nr.set(t.strings,e=new Fe(t)),e}k(t){Gt(this._$AH)||(this._$AH=[],this._$AR());let e=this._$AH,r,s=0;for(let n of t)s===e.length?e.push(r=new o(this.O(Le()),this.O(Le()),this,this.options)):r=e[s],r._$AI(n),s++;s<e.length&&(this._$AR(r&&r._$AB.nextSibling,s),e.length=s)}_$AR(t=this._$AA.nextSibling,e){for(this._$AP?.(!1,!0,e);t!==this._$AB;){let r=Or(t).nextSibling;Or(t).remove(),t=r}}setConnected(t){this._$AM===void 0&&(this._$Cv=t,this._$AP?.(t))}},ae=class{get tagName(){return this.element.tagName}get _$AU(){return this._$AM._$AU}constructor(t,e,r,s,n){this.type=1,this._$AH=p,this._$AN=void 0,this.element=t,this.name=e,this._$AM=s,this.options=n,r.length>2||r[0]!==""||r[1]!==""?(this._$AH=Array(r.length-1).fill(new String),this.strings=r):this._$AH=p}_$AI(t,e=this,r,s){let n=this.strings,a=!1;if(n===void 0)t=ne(this,t,e,0),a=!De(t)||t!==this._$AH&&t!==q,a&&(this._$AH=t);else{let c=t,u,g;for(t=n[0],u=0;u<n.length-1;u++)g=ne(this,c[r+u],e,u),g===q&&(g=this._$AH[u]),a||=!De(g)||g!==this._$AH[u],g===p?t=p:t!==p&&(t+=(g??"")+n[u+1]),this._$AH[u]=g}a&&!s&&this.j(t)}j(t){t===p?this.element.removeAttribute(this.name):this.element.setAttribute(this.name,t??"")}},ft=class extends ae{constructor(){super(...arguments),this.type=3}j(t){this.element[this.name]=t===p?void 0:t}},gt=class extends ae{constructor(){super(...arguments),this.type=4}j(t){this.element.toggleAttribute(this.name,!!t&&t!==p)}},yt=class extends ae{constructor(t,e,r,s,n){super(t,e,r,s,n),this.type=5}_$AI(t,e=this){if((t=ne(this,t,e,0)??p)===q)return;let r=this._$AH,s=t===p&&r!==p||t.capture!==r.capture||t.once!==r.once||t.passive!==r.passive,n=t!==p&&(r===p||s);s&&this.element.removeEventListener(this.name,this,r),n&&this.element.addEventListener(this.name,this,t),this._$AH=t}handleEvent(t){typeof this._$AH=="function"?this._$AH.call(this.options?.host??this.element,t):this._$AH.handleEvent(t)}},vt=class{constructor(t,e,r){this.element=t,this.type=6,this._$AN=void 0,this._$AM=e,this.options=r}get _$AU(){return this._$AM._$AU}_$AI(t){ne(this,t)}},Ir={M:Yt,P:K,A:Vt,C:1,L:Fr,R:ht,D:Ur,V:ne,I:ve,H:ae,N:gt,U:yt,B:ft,F:vt},Bo=zt.litHtmlPolyfillSupport;Bo?.(Fe,ve),(zt.litHtmlVersions??=[]).push("3.3.3");var Br=(o,t,e)=>{let r=e?.renderBefore??t,s=r._$litPart$;if(s===void 0){let n=e?.renderBefore??null;r._$litPart$=s=new ve(t.insertBefore(Le(),n),n,void 0,e??{})}return s._$AI(o),s};var Jt=globalThis,F=class extends W{constructor(){super(...arguments),this.renderOptions={host:this},this._$Do=void 0}createRenderRoot(){let t=super.createRenderRoot();return this.renderOptions.renderBefore??=t.firstChild,t}update(t){let e=this.render();this.hasUpdated||(this.renderOptions.isConnected=this.isConnected),super.update(t),this._$Do=Br(e,this.renderRoot,this.renderOptions)}connectedCallback(){super.connectedCallback(),this._$Do?.setConnected(!0)}disconnectedCallback(){super.disconnectedCallback(),this._$Do?.setConnected(!1)}render(){return q}};F._$litElement$=!0,F.finalized=!0,Jt.litElementHydrateSupport?.({LitElement:F});var jo=Jt.litElementPolyfillSupport;jo?.({LitElement:F});(Jt.litElementVersions??=[]).push("4.2.2");var f=o=>(t,e)=>{e!==void 0?e.addInitializer(()=>{customElements.define(o,t)}):customElements.define(o,t)};var Ho={attribute:!0,type:String,converter:Ne,reflect:!1,hasChanged:ut},Wo=(o=Ho,t,e)=>{let{kind:r,metadata:s}=e,n=globalThis.litPropertyMetadata.get(s);if(n===void 0&&globalThis.litPropertyMetadata.set(s,n=new Map),r==="setter"&&((o=Object.create(o)).wrapped=!0),n.set(e.name,o),r==="accessor"){let{name:a}=e;return{set(c){let u=t.get.call(this);t.set.call(this,c),this.requestUpdate(a,u,o,!0,c)},init(c){return c!==void 0&&this.C(a,void 0,o,c),c}}}if(r==="setter"){let{name:a}=e;return function(c){let u=this[a];t.call(this,c),this.requestUpdate(a,u,o,!0,c)}}throw Error("Unsupported decorator location: "+r)};function T(o){return(t,e)=>typeof e=="object"?Wo(o,t,e):((r,s,n)=>{let a=s.hasOwnProperty(n);return s.constructor.createProperty(n,r),a?Object.getOwnPropertyDescriptor(s,n):void 0})(o,t,e)}function v(o){return T({...o,state:!0,attribute:!1})}var N={ATTRIBUTE:1,CHILD:2,PROPERTY:3,BOOLEAN_ATTRIBUTE:4,EVENT:5,ELEMENT:6},J=o=>(...t)=>({_$litDirective$:o,values:t}),I=class{constructor(t){}get _$AU(){return this._$AM._$AU}_$AT(t,e,r){this._$Ct=t,this._$AM=e,this._$Ci=r}_$AS(t,e){return this.update(t,e)}update(t,e){return this.render(...e)}};var{I:Ko}=Ir,jr=o=>o;var Wr=o=>o.strings===void 0,Hr=()=>document.createComment(""),_e=(o,t,e)=>{let r=o._$AA.parentNode,s=t===void 0?o._$AB:t._$AA;if(e===void 0){let n=r.insertBefore(Hr(),s),a=r.insertBefore(Hr(),s);e=new Ko(n,a,o,o.options)}else{let n=e._$AB.nextSibling,a=e._$AM,c=a!==o;if(c){let u;e._$AQ?.(o),e._$AM=o,e._$AP!==void 0&&(u=o._$AU)!==a._$AU&&e._$AP(u)}if(n!==s||c){let u=e._$AA;for(;u!==n;){let g=jr(u).nextSibling;jr(r).insertBefore(u,s),u=g}}}return e},Z=(o,t,e=o)=>(o._$AI(t,e),o),zo={},we=(o,t=zo)=>o._$AH=t,Kr=o=>o._$AH,wt=o=>{o._$AR(),o._$AA.remove()};var zr=J(class extends I{constructor(){super(...arguments),this.key=p}render(o,t){return this.key=o,t}update(o,[t,e]){return t!==this.key&&(we(o),this.key=t),e}});var Yr=(o,t,e)=>{let r=new Map;for(let s=t;s<=e;s++)r.set(o[s],s);return r},kt=J(class extends I{constructor(o){if(super(o),o.type!==N.CHILD)throw Error("repeat() can only be used in text expressions")}dt(o,t,e){let r;e===void 0?e=t:t!==void 0&&(r=t);let s=[],n=[],a=0;for(let c of o)s[a]=r?r(c,a):a,n[a]=e(c,a),a++;return{values:n,keys:s}}render(o,t,e){return this.dt(o,t,e).values}update(o,[t,e,r]){let s=Kr(o),{values:n,keys:a}=this.dt(t,e,r);if(!Array.isArray(s))return this.ut=a,n;let c=this.ut??=[],u=[],g,k,y=0,A=s.length-1,b=0,P=n.length-1;for(;y<=A&&b<=P;)if(s[y]===null)y++;else if(s[A]===null)A--;else if(c[y]===a[b])u[b]=Z(s[y],n[b]),y++,b++;else if(c[A]===a[P])u[P]=Z(s[A],n[P]),A--,P--;else if(c[y]===a[P])u[P]=Z(s[y],n[P]),_e(o,u[P+1],s[y]),y++,P--;else if(c[A]===a[b])u[b]=Z(s[A],n[b]),_e(o,s[y],s[A]),A--,b++;else if(g===void 0&&(g=Yr(a,b,P),k=Yr(c,y,A)),g.has(c[y]))if(g.has(c[A])){let H=k.get(a[b]),Ht=H!==void 0?s[H]:null;if(Ht===null){let $r=_e(o,s[y]);Z($r,n[b]),u[b]=$r}else u[b]=Z(Ht,n[b]),_e(o,s[y],Ht),s[H]=null;b++}else wt(s[A]),A--;else wt(s[y]),y++;for(;b<=P;){let H=_e(o,u[P+1]);Z(H,n[b]),u[b++]=H}for(;y<=A;){let H=s[y++];H!==null&&wt(H)}return this.ut=a,we(o,u),q}});var Ie={add:"Add",all:"All",and_more:"and {count} more",back:"Back",cancel:"Cancel",choose:"Choose…",close:"Close",default:"Default",delete:"Delete",door:"Door",download:"Download",edit:"Edit",export:"Export",file:"File",first_day:"First day",group:"Group",groups:"Groups",import:"Import",last_day:"Last day",list_separator:", ",menu:"Sidebar",name:"Name",next:"Next",no:"No",none:"None",none_yet:"None yet",passphrase:"Passphrase",reader:"Reader",readers:"Readers",remove:"Remove",save:"Save",search:"Search",settings:"Settings",show_more:"Show more",yes:"Yes","activity.by":"by {who}","activity.clear":"Clear filters","activity.empty":"No records match.","activity.event":"Event","activity.export":"Export {form}","activity.failed":"failed ({code})","activity.leaving":"on the way out","activity.more_filters":"More filters","activity.narrow":"These are the newest {count}. Set a last day to see older ones, or export them all.","activity.reason":"Reason for denial","backup.hint":"One encrypted file with the doors, people, rules, schedules, holidays, named keys, the site key, issued cards and use counts. It has neither the activity log nor the readers' connections.","backup.make":"Make a backup","backup.missing_readers":"These readers are not set up here: {readers}. Add them under the same names, and their doors work again.","backup.open":"Open","backup.replace":"Replace everything","backup.restore":"Restore a backup","backup.summary":"Backup of {time}. Doors: {doors}. People: {people}. Rules: {rules}. Named keys: {keys}.","backup.title":"Backup","backup.warning":"This replaces all doors, people, rules and schedules, and keys of the same names. A person who was removed, or a card that was marked lost since then, gets in again.","block.data":"Data","block.form":"Enter as","block.heading":"Block {block}","block.hex":"Hex","block.hex_hint":"16 bytes.","block.text":"Text","block.text_hint":"Up to 16 bytes of UTF-8. The rest is filled with zeros.","block.too_long":"This text takes {bytes} bytes, and a block holds 16.","block.warning":"This overwrites the block. Keep the card on the reader.","block.write":"Write to the card","by.automation":"an automation","by.emergency_release":"the emergency release","by.exit_button":"the exit button","by.schedule":"its schedule","by.user":"a user","by.file":"the gateway's file","card.hint":"Lay a card on the reader, and read it. Your named keys and the well-known ones are tried.","card.issue_card":"Issue","card.issue_card_question":"Give card {card} keys of its own? Any copy of it stops working. Keep it on the reader.","card.key":"Key","card.key_type":"Key type","card.keys":"Key A: {a} · Key B: {b} · Access bits: {bits}","card.nobody":"Belongs to nobody","card.not_known":"not known","card.present":"A card is on {reader}.","card.read":"Read the card","card.reading":"Reading. Keep the card on {reader}.","card.reset_card":"Reset","card.reset_card_question":"Take Tapgate's keys off card {card}? It then opens no door that requires an issued card.","card.sector":"Sector {sector}","card.sector_label":"Sector","card.shut":"No named key opens this sector. An issued card keeps its own sector shut like this.","card.unreadable":"Cannot be read","card_format.decimal":"Decimal","card_format.hex":"Hex","card_format.reversed_hex":"Hex, bytes reversed","cards.add_card":"Found","cards.add_card_question":"Let card {card} open doors again?","cards.by_tap":"Add by tap","cards.mark_card_lost":"Mark lost","cards.mark_card_lost_question":"Card {card} stops opening doors at once. The log still names its owner if it is tried.","cards.number":"Add by its number","cards.remove_card":"Remove","cards.remove_card_question":"Take card {card} from this person? It is then an unknown card.","cards.revoke_card":"Revoke","cards.revoke_card_question":"Card {card} and its copies are denied at every door, until it is issued again or unblocked.","cards.unblock_card":"Unblock","cards.unblock_card_question":"Whichever card is next used as {card} is believed, even a copy. Issuing the card again is safer.","chart.by_day":"By day","chart.by_hour":"By hour of the day","chart.scale":"Scale: 0 to {highest}","date_order.day_first":"Day first","date_order.month_first":"Month first","day.mon":"Mon","day.tue":"Tue","day.wed":"Wed","day.thu":"Thu","day.fri":"Fri","day.sat":"Sat","day.sun":"Sun","day.holiday":"Holiday","door.alarm":"Raise an alarm after repeated denials","door.alarm_denials":"Denials","door.alarm_seconds":"Within seconds","door.area":"Area that it leads into","door.bolt":"It is a bolt: never lock it while the door is open","door.closed":"Door closed","door.contact":"Door contact (on is open)","door.delete_question":"Delete {door}, and take it out of the rules? Its records stay in the log.","door.emergency_release":"Emergency release","door.end_hold":"Lock again","door.end_lockdown":"End lockdown","door.exit_button":"Exit button","door.exit_reader":"Exit readers","door.held_open_seconds":"Seconds until an open door is reported","door.hold":"Hold open","door.hold_question":"{door} stays unlocked for anybody until you lock it again.","door.inputs":"Contact and buttons","door.invert":"It works the other way round","door.lock":"Lock","door.lock_down":"Lock down","door.lock_down_question":"{door} locks, and only its lockdown groups get in until you end this. People can still leave.","door.lock_invert":"Off unlocks it","door.lock_open":"Also pull the latch","door.lock_payload":"Payload to lock","door.lockdown_group":"Groups that get in during a lockdown","door.more":"Schedule, lockdown and passback","door.mqtt":"An MQTT topic","door.no_feedback":"Lock reports no state","door.no_lock":"No lock","door.no_taps":"No taps yet.","door.open":"Door open","door.passback_minutes":"Anti-passback minutes","door.reader_offline":"{reader} is offline","door.relay":"Relay on reader {reader}","door.relocks_itself":"It locks again by itself","door.require":"Cards that it accepts","door.topic":"Topic","door.unlock":"Unlock","door.unlock_payload":"Payload to unlock","door.unlock_schedule":"Stays unlocked during","door.unlock_seconds":"Seconds unlocked","doors.add":"Add door","doors.inside":"People in area {area}: {people}","doors.lock_down_all":"Lock down all","doors.lock_down_all_question":"Every door locks, and only its lockdown groups get in until you end this at each door. People can still leave.","error.disconnected":"There is no connection to Home Assistant. Try again once it is back.","error.file_size":"Choose a file of 3 MB or less.","error.no_door":"Choose at least one door.","error.not_running":"Waiting for Tapgate to start. ({cause})","event.access_granted":"Granted","event.access_denied":"Denied","event.door_opened":"Door opened","event.door_closed":"Door closed","event.door_forced":"Door forced","event.door_held_open":"Door left open","event.mode_changed":"Mode changed","event.repeated_denials":"Repeated denials","event.lock_failed":"Lock failed","event.clone_alarm":"Copied card detected","event.policy_changed":"Settings changed","event.card_offered":"Card tapped for enrolment","event.card_write":"Card written","event.card_revoked":"Card revoked","event.card_unblocked":"Card unblocked","event.command":"Reader command","event.uses_reset":"Uses reset","event.presence_reset":"Presence reset","event.person_erased":"Person erased","event.clock_trusted":"Clock trusted","event.damage_acknowledged":"Damage acknowledged","event.notice_dismissed":"Notice dismissed","event.key_set":"Key added","event.key_removed":"Key removed","event.site_key_rotated":"Site key rotated","event.site_key_retired":"Site key version retired","event.site_key_exported":"Site key exported","event.site_key_imported":"Site key imported","event.backup_made":"Backup made","event.backup_restored":"Backup restored","event.paired":"Gateway paired","event.unpaired":"Gateway left","event.gateway_unpaired":"Gateway unpaired","event.record_unreadable":"A gateway's record could not be read","event.wiring_changed":"Wiring changed","field.cards":"Cards","field.disabled":"Disabled","field.groups":"Groups","field.lost_cards":"Lost cards","field.max_uses":"Most uses","field.name":"Name","field.valid_from":"Valid from","field.valid_until":"Valid until","gateway.name":"Gateway {gateway}","gateway.updating":"Updating","gateway.wiring":"Its readers, lock and inputs are set in the file of gateway {gateway}.","give.choose":"Choose a person first.","give.chosen":"The card goes to {name}.","give.heading":"Card {uid}","give.known":"Somebody who is listed","give.new":"A new person","give.not_issued":"Doors that require issued cards accept it only once it is issued, with Add by tap on the person.","give.save":"Give the card","give.title":"Give to a person","give.to":"Give it to","guest.in_the_past":"That day has passed.","guest.no_limit":"No limit","guest.save":"Make the pass","guest.title":"Guest pass","guide.card":"Tap their card","guide.door":"Which reader opens which lock?","guide.door_label":"Name of the door","guide.door_name":"Front door","guide.finish":"Finish","guide.group":"household","guide.later":"Later","guide.lock_hint":"A lock, or a switch that drives a strike.","guide.no_locks":"Home Assistant has no lock or switch yet. Add the integration of yours first.","guide.person":"Who gets the first card?","guide.person_hint":"They join the group {group}, which may open this door at any time.","guide.skip":"Skip the guide","guide.title":"Set up your first door","guide.try":"Try it","guide.try_hint":"The card is ready. Take it off the reader, and tap it again.","guide.use_uid":"Use the card's number only","guide.works":"It works: the card opened the door.","holidays.add":"Add holiday","holidays.every_year":"{day}, every year","holidays.hint":"On these days, every schedule goes by its Holiday row.","holidays.remove_question":"Make {days} ordinary again?","holidays.yearly":"Every year","import.added":"New ({count})","import.apply":"Apply these changes","import.card_format":"Card numbers","import.changed":"Changed ({count})","import.date_order":"Dates","import.detect":"Detect","import.file":"CSV file","import.hint":"Save the spreadsheet as CSV, with the columns name and cards. It may also have id, groups, valid_from, valid_until and max_uses. Nothing changes until you apply the preview.","import.ignored":"Ignored columns: {columns}.","import.preview":"Preview","import.remove_missing":"Remove people who are not in the file","import.removed":"Removed ({count})","import.summary":"{added} new, {changed} changed, {removed} removed, {unchanged} unchanged.","import.title":"Import people","keys.add":"Add key","keys.named":"Named keys","keys.named_hint":"For MIFARE Classic cards that have keys from elsewhere. A key is never shown again.","keys.remove_question":"Remove the key {name}? Without a copy of it, sectors that it protects can never be opened again.","keys.secret":"Key (12 hex digits)","keys.title":"Keys and backup","lock.jammed":"Jammed","lock.locked":"Locked","lock.locking":"Locking","lock.open":"Unlatched","lock.opening":"Unlatching","lock.unavailable":"Lock unavailable","lock.unknown":"Lock state unknown","lock.unlocked":"Unlocked","lock.unlocking":"Unlocking","memory.configuration":"Configuration","memory.data":"Data","memory.lock":"Lock bits","memory.manufacturer":"UID and maker's data","memory.one_time":"One-time bits","memory.trailer":"Access bits, with the keys hidden","memory.uid":"UID","memory.value":"Value","mode.emergency":"Emergency release","mode.held_unlocked":"Held open","mode.lockdown":"Lockdown","mode.normal":"Normal","mode.off":"Not running","mode.unreachable":"Out of reach","passphrase.again":"Passphrase again","passphrase.differ":"The two passphrases differ.","passphrase.hint":"At least 12 characters. Without it, nobody can open the file.","people.add":"Add person","people.empty":"Nobody yet. Add a person, or import a spreadsheet.","people.find":"Find a person","people.no_match":"Nobody matches.","people.range":"{first}–{last} of {total}","people.search_hint":"Name or card","person.delete_question":"Delete {name} and their cards, and take them out of the rules? Their records stay in the log.","person.disabled":"Disabled: none of their cards lets them in","person.from_time":"From (optional)","person.limits":"Dates and number of uses","person.new_groups":"New groups, with commas between","person.no_card":"No card","person.reset_uses":"Reset uses","person.reset_uses_question":"Give {name} all of their uses again?","person.until":"until {time}","person.until_time":"Until (optional)","person.uses":"Used: {uses}","problem.doors_off":"No door is running. Enable the Tapgate entry under Devices & services.","problem.stale":"Home Assistant is out of reach, so what is shown here may be out of date.","problem.unreadable":"The stored doors and people cannot be read, so no door opens. See Repairs, or restore a backup under Keys.","reader.add":"Manage readers","reader.none":"No reader is set up yet.","reader.offline":"Offline","reader.online":"Online","reader.present":"Card present","reason.unknown_card":"Unknown card","reason.disabled":"Disabled","reason.not_yet_valid":"Not yet valid","reason.expired":"Expired","reason.no_rule":"No rule","reason.outside_schedule":"Outside their hours","reason.condition_not_met":"Condition not met","reason.uses_exhausted":"No uses left","reason.lockdown":"Lockdown","reason.passback":"Already inside","reason.proof_failed":"Card not proved","reason.clone_suspected":"Copy suspected","reason.clock_untrusted":"Clock not trusted","reason.storage_failed":"Storage failed","reason.offline":"Gateway offline","reason.lock_failed":"Lock failed","remedy.acknowledge_damage":"I have checked","remedy.dismiss_notice":"Accept the risk","remedy.trust_clock":"The time is right","require.aes":"Issued AES cards only (strongest)","require.issued":"Issued cards (recommended)","require.sector":"Cards with a sector key of mine","require.uid":"Any enrolled card, by its number","rule.add":"Add rule","rule.add_condition":"Only while this is on","rule.add_person":"Name a single person","rule.always":"At any time","rule.conditions":"Conditions","rule.delete_question":"Delete this rule? Whoever it alone lets in is then denied.","rule.edit":"Edit rule","rule.invert":"While it is off instead","rule.name":"Name (optional)","rule.nobody":"Choose a group or a person.","rule.schedule":"When","rule.while_off":"while {entity} is off","rule.while_on":"while {entity} is on","rules.empty":"Without a rule, nobody gets in.","rules.title":"Who may open what","rules.warnings":"Some settings may be mistakes","schedule.add":"Add schedule","schedule.add_exception":"Add special dates","schedule.closed":"Closed","schedule.delete_question":"Delete the schedule {name}? This is refused while a rule or a door uses it.","schedule.empty":"A schedule limits a rule to certain hours.","schedule.exception_count":"special dates: {count}","schedule.hint":"Drag to add or erase hours, or type them: 08:00-12:00, 22:00-06:00. A night belongs to the day on which it starts.","schedule.name_taken":"There already is a schedule of this name.","schedule.never":"Never","schedule.times":"Hours","section.doors":"Doors","section.holidays":"Holidays","section.keep_days":"Log retention","section.keys":"Keys","section.people":"People","section.rules":"Rules","section.schedules":"Schedules","sector.blank":"Blank","sector.shut":"Locked","sector.used":"Data","site_key.about":"Cards: {cards} · Fingerprint {fingerprint}","site_key.current":"Current","site_key.export":"Export the site key","site_key.hint":"Every issued card's keys come from it. Losing it means issuing every card again.","site_key.import":"Import a site key","site_key.none":"It is made when the first card is issued.","site_key.replace":"Replace the site key","site_key.replace_warning":"This replaces another site key, and cards issued with that one may stop opening.","site_key.retire":"Retire","site_key.retire_question":"The cards of this version ({cards}) stop opening until each is issued again. This cannot be undone.","site_key.retired":"Retired","site_key.rotate":"Rotate","site_key.rotate_question":"Make a new version for the cards that are issued from now on? Older cards keep working. Export the key again afterwards.","site_key.title":"Site key","site_key.version":"Version {version}","standing.blocked":"Copy suspected","standing.issued":"Issued","standing.lost":"Lost","standing.revoked":"Revoked","step.door":"Door","step.person":"Person","step.card":"Card","step.try":"Test","tab.doors":"Doors","tab.people":"People","tab.rules":"Rules","tab.activity":"Activity","tab.card":"Card","tab.keys":"Keys","tap.accept":"Add this card","tap.done":"The card is theirs now.","tap.enrol":"Enrol its number","tap.enrol_hint":"Works with any card, but its number is copied in seconds.","tap.heading":"A card for {name}","tap.issue":"Issue it (recommended)","tap.issue_hint":"Tapgate writes keys of its own to the card, so a copy of its number opens nothing that requires issued cards. For MIFARE Classic, DESFire and NTAG 424.","tap.method":"What to do with the card","tap.offline":"{reader} is offline.","tap.other":"Tap another","tap.present":"A card is on {reader}. If nothing happens, take it off and tap it again.","tap.start":"Wait for a card","tap.stop":"Stop waiting","tap.waiting":"Hold the card to {reader}.","type.felica":"FeliCa","type.iso14443_4a":"Smart card (ISO 14443-4)","type.iso14443a":"ISO 14443 A","type.iso14443b":"ISO 14443 B","type.iso15693":"ISO 15693","type.mifare_classic_1k":"MIFARE Classic 1K","type.mifare_classic_4k":"MIFARE Classic 4K","type.mifare_desfire":"MIFARE DESFire","type.mifare_mini":"MIFARE Mini","type.mifare_plus":"MIFARE Plus","type.mifare_ultralight":"Ultralight or NTAG","type.resident_id":"Resident ID card","type.st_sr":"ST SR","who.at":"At (now, if empty)","who.count":"{granted} of the {total} card holders that a rule names would get in.","who.gets_in":"Gets in","who.title":"Who can open this door, and when?","why.unknown_card":"This card belonged to nobody.","why.disabled":"The person was disabled, or the card was marked lost or revoked.","why.not_yet_valid":"Their access had not begun yet.","why.expired":"Their access had ended.","why.no_rule":"No rule lets them, or a group of theirs, through this door.","why.outside_schedule":"A rule lets them in here, but not at this time.","why.condition_not_met":"Their rule holds only while an entity is on or off, and it was not.","why.uses_exhausted":"They had used up all of their openings.","why.lockdown":"The door was in lockdown.","why.passback":"They had gone in, and had not tapped out since.","why.proof_failed":"The number is right, but the card did not prove its key. It is a copy, was never issued, or was pulled away too soon.","why.clone_suspected":"Two cards were used under this number, so it is blocked. Issue the owner's card again.","why.clock_untrusted":"Their access depends on the time, and the clock could not be trusted.","why.storage_failed":"Their uses are counted, and the count could not be stored.","why.offline":"Their uses are counted at several doors, and this door could not reach the others.","why.lock_failed":"They were allowed in, but the lock did not respond."};var Vr={add:"添加",all:"全部",and_more:"以及另外 {count} 人",back:"返回",cancel:"取消",choose:"请选择…",close:"关闭",default:"默认",delete:"删除",door:"门",download:"下载",edit:"编辑",export:"导出",file:"文件",first_day:"起始日期",group:"分组",groups:"分组",import:"导入",last_day:"结束日期",list_separator:"、",menu:"侧边栏",name:"名称",next:"继续",no:"否",none:"无",none_yet:"暂无",passphrase:"口令",reader:"读卡器",readers:"读卡器",remove:"移除",save:"保存",search:"搜索",settings:"设置",show_more:"显示更多",yes:"是","activity.by":"操作者：{who}","activity.clear":"清除筛选","activity.empty":"没有符合条件的记录。","activity.event":"事件","activity.export":"导出 {form}","activity.failed":"失败（{code}）","activity.leaving":"出门","activity.more_filters":"更多筛选","activity.narrow":"以上是最新的 {count} 条。设置结束日期可查看更早的记录，也可以全部导出。","activity.reason":"拒绝原因","backup.hint":"一个加密文件，包含门、人员、规则、时间表、节假日、命名密钥、站点密钥、已发行的卡和使用次数，不含活动记录和读卡器的连接设置。","backup.make":"创建备份","backup.missing_readers":"这些读卡器尚未在此设置：{readers}。以相同名称添加后，对应的门即可恢复工作。","backup.open":"打开","backup.replace":"全部替换","backup.restore":"恢复备份","backup.summary":"备份时间：{time}。门：{doors}；人员：{people}；规则：{rules}；命名密钥：{keys}。","backup.title":"备份","backup.warning":"这将替换所有的门、人员、规则、时间表以及同名密钥。备份之后删除的人员和挂失的卡将重新获得通行权限。","block.data":"数据","block.form":"输入方式","block.heading":"块 {block}","block.hex":"十六进制","block.hex_hint":"16 个字节。","block.text":"文本","block.text_hint":"最多 16 个 UTF-8 字节，其余补零。","block.too_long":"这段文本占 {bytes} 个字节，而一个块只能容纳 16 个。","block.warning":"这将覆盖该块的内容。请将卡片保持在读卡器上。","block.write":"写入卡片","by.automation":"自动化","by.emergency_release":"紧急开门装置","by.exit_button":"出门按钮","by.schedule":"时间表","by.user":"某位用户","by.file":"网关的配置文件","card.hint":"将卡片放在读卡器上再读取。将尝试您的命名密钥和常见的公开密钥。","card.issue_card":"发行","card.issue_card_question":"要为卡 {card} 写入专属密钥吗？它的所有复制卡都将失效。请将卡片保持在读卡器上。","card.key":"密钥","card.key_type":"密钥类型","card.keys":"密钥 A：{a} · 密钥 B：{b} · 访问控制位：{bits}","card.nobody":"未分配","card.not_known":"未知","card.present":"{reader} 上有一张卡。","card.read":"读取卡片","card.reading":"正在读取，请将卡片保持在 {reader} 上。","card.reset_card":"重置","card.reset_card_question":"要清除卡 {card} 上的 Tapgate 密钥吗？此后它将无法打开要求已发行卡的门。","card.sector":"扇区 {sector}","card.sector_label":"扇区","card.shut":"没有命名密钥能打开此扇区。已发行的卡会这样锁住自己的扇区。","card.unreadable":"无法读取","card_format.decimal":"十进制","card_format.hex":"十六进制","card_format.reversed_hex":"十六进制（字节倒序）","cards.add_card":"已找回","cards.add_card_question":"要让卡 {card} 重新可以开门吗？","cards.by_tap":"刷卡添加","cards.mark_card_lost":"挂失","cards.mark_card_lost_question":"卡 {card} 将立即无法开门。若有人使用它，记录中仍会显示其持有人。","cards.number":"按卡号添加","cards.remove_card":"移除","cards.remove_card_question":"要从此人名下移除卡 {card} 吗？此后它将成为未知卡。","cards.revoke_card":"吊销","cards.revoke_card_question":"卡 {card} 及其复制卡将在所有门被拒绝，直到重新发行或解除封禁。","cards.unblock_card":"解除封禁","cards.unblock_card_question":"下一张以 {card} 刷卡的卡片将被信任，即使它是复制卡。重新发行更安全。","chart.by_day":"按日期","chart.by_hour":"按时段","chart.scale":"刻度：0 至 {highest}","date_order.day_first":"日在前","date_order.month_first":"月在前","day.mon":"周一","day.tue":"周二","day.wed":"周三","day.thu":"周四","day.fri":"周五","day.sat":"周六","day.sun":"周日","day.holiday":"节假日","door.alarm":"多次拒绝后报警","door.alarm_denials":"拒绝次数","door.alarm_seconds":"时间范围（秒）","door.area":"通往的区域","door.bolt":"这是方舌锁：门开着时不上锁","door.closed":"门已关","door.contact":"门磁（开启表示门已开）","door.delete_question":"要删除{door}并将其从规则中移除吗？相关记录仍会保留。","door.emergency_release":"紧急开门装置","door.end_hold":"恢复上锁","door.end_lockdown":"解除封锁","door.exit_button":"出门按钮","door.exit_reader":"出门读卡器","door.held_open_seconds":"门未关超时（秒）","door.hold":"常开","door.hold_question":"{door}将对所有人保持解锁，直到您恢复上锁。","door.inputs":"门磁与按钮","door.invert":"反转信号","door.lock":"门锁","door.lock_down":"封锁","door.lock_down_question":"{door}将上锁，解除前只有封锁豁免分组可以进入。里面的人仍可离开。","door.lock_invert":"关闭时解锁","door.lock_open":"同时收回斜舌","door.lock_payload":"上锁消息","door.lockdown_group":"封锁期间可进入的分组","door.more":"时间表、封锁与防潜回","door.mqtt":"MQTT 主题","door.no_feedback":"门锁不反馈状态","door.no_lock":"无门锁","door.no_taps":"尚无刷卡记录。","door.open":"门已开","door.passback_minutes":"防潜回时间（分钟）","door.reader_offline":"{reader} 已离线","door.relay":"读卡器 {reader} 上的继电器","door.relocks_itself":"会自动重新上锁","door.require":"接受的卡片","door.topic":"主题","door.unlock":"开锁","door.unlock_payload":"开锁消息","door.unlock_schedule":"常开时间表","door.unlock_seconds":"开锁时长（秒）","doors.add":"添加门","doors.inside":"区域 {area} 内的人数：{people}","doors.lock_down_all":"全部封锁","doors.lock_down_all_question":"所有门都将上锁，在逐一解除前只有封锁豁免分组可以进入。里面的人仍可离开。","error.disconnected":"与 Home Assistant 的连接已断开，请在恢复后重试。","error.file_size":"请选择不超过 3 MB 的文件。","error.no_door":"请至少选择一扇门。","error.not_running":"正在等待 Tapgate 启动。（{cause}）","event.access_granted":"已放行","event.access_denied":"已拒绝","event.door_opened":"门已打开","event.door_closed":"门已关闭","event.door_forced":"门被强行打开","event.door_held_open":"门长时间未关","event.mode_changed":"模式已更改","event.repeated_denials":"多次被拒绝","event.lock_failed":"门锁故障","event.clone_alarm":"发现复制卡","event.policy_changed":"设置已更改","event.card_offered":"已刷卡待登记","event.card_write":"已写卡","event.card_revoked":"卡已吊销","event.card_unblocked":"卡已解除封禁","event.command":"读卡器命令","event.uses_reset":"使用次数已重置","event.presence_reset":"在场状态已重置","event.person_erased":"人员已彻底清除","event.clock_trusted":"已信任时钟","event.damage_acknowledged":"已确认记录损坏","event.notice_dismissed":"已忽略提示","event.key_set":"已添加密钥","event.key_removed":"已移除密钥","event.site_key_rotated":"站点密钥已轮换","event.site_key_retired":"站点密钥版本已停用","event.site_key_exported":"站点密钥已导出","event.site_key_imported":"站点密钥已导入","event.backup_made":"已创建备份","event.backup_restored":"已恢复备份","event.paired":"网关已配对","event.unpaired":"网关已退出","event.gateway_unpaired":"网关已取消配对","event.record_unreadable":"网关的一条记录无法读取","event.wiring_changed":"接线设置已更改","field.cards":"卡片","field.disabled":"已停用","field.groups":"分组","field.lost_cards":"挂失的卡","field.max_uses":"最多使用次数","field.name":"姓名","field.valid_from":"生效日期","field.valid_until":"有效期至","gateway.name":"网关 {gateway}","gateway.updating":"正在更新","gateway.wiring":"它的读卡器、门锁和输入在网关 {gateway} 的配置文件中设置。","give.choose":"请先选择一个人。","give.chosen":"此卡将分配给{name}。","give.heading":"卡 {uid}","give.known":"已有人员","give.new":"新人员","give.not_issued":"要求已发行卡的门只有在此卡发行后才会接受它，请在该人员处使用“刷卡添加”。","give.save":"分配此卡","give.title":"分配给人员","give.to":"分配给","guest.in_the_past":"该日期已过。","guest.no_limit":"不限","guest.save":"创建通行证","guest.title":"访客通行证","guide.card":"请刷此人的卡","guide.door":"哪个读卡器开哪把锁？","guide.door_label":"门的名称","guide.door_name":"大门","guide.finish":"完成","guide.group":"家人","guide.later":"稍后再说","guide.lock_hint":"门锁，或控制电锁的开关。","guide.no_locks":"Home Assistant 中还没有门锁或开关，请先添加相应的集成。","guide.person":"第一张卡给谁？","guide.person_hint":"此人将加入“{group}”分组，该分组可随时打开这扇门。","guide.skip":"跳过向导","guide.title":"设置第一扇门","guide.try":"试一试","guide.try_hint":"卡片已就绪。请将它拿开，然后再刷一次。","guide.use_uid":"仅使用卡号","guide.works":"成功了：这张卡打开了门。","holidays.add":"添加节假日","holidays.every_year":"每年 {day}","holidays.hint":"在这些日子，所有时间表都按“节假日”一行执行。","holidays.remove_question":"要将 {days} 恢复为普通日期吗？","holidays.yearly":"每年重复","import.added":"新增（{count}）","import.apply":"应用这些更改","import.card_format":"卡号格式","import.changed":"更改（{count}）","import.date_order":"日期格式","import.detect":"自动识别","import.file":"CSV 文件","import.hint":"请将表格另存为 CSV，包含 name 和 cards 两列，也可以包含 id、groups、valid_from、valid_until 和 max_uses。应用预览之前不会有任何更改。","import.ignored":"已忽略的列：{columns}。","import.preview":"预览","import.remove_missing":"移除文件中没有的人员","import.removed":"移除（{count}）","import.summary":"新增 {added} 人，更改 {changed} 人，移除 {removed} 人，{unchanged} 人不变。","import.title":"导入人员","keys.add":"添加密钥","keys.named":"命名密钥","keys.named_hint":"用于已有其他密钥的 MIFARE Classic 卡。密钥保存后不会再显示。","keys.remove_question":"要移除密钥 {name} 吗？如果没有副本，受它保护的扇区将再也无法打开。","keys.secret":"密钥（12 位十六进制）","keys.title":"密钥与备份","lock.jammed":"已卡住","lock.locked":"已上锁","lock.locking":"正在上锁","lock.open":"锁舌已收回","lock.opening":"正在收回锁舌","lock.unavailable":"门锁不可用","lock.unknown":"门锁状态未知","lock.unlocked":"已解锁","lock.unlocking":"正在解锁","memory.configuration":"配置","memory.data":"数据","memory.lock":"锁定位","memory.manufacturer":"UID 与厂商数据","memory.one_time":"一次性写入位","memory.trailer":"访问控制位（密钥已隐藏）","memory.uid":"UID","memory.value":"数值","mode.emergency":"紧急开门","mode.held_unlocked":"常开","mode.lockdown":"已封锁","mode.normal":"正常","mode.off":"未运行","mode.unreachable":"无法连接","passphrase.again":"再次输入口令","passphrase.differ":"两次输入的口令不一致。","passphrase.hint":"至少 12 个字符。没有口令，任何人都无法打开该文件。","people.add":"添加人员","people.empty":"还没有人员。请添加人员或导入表格。","people.find":"查找人员","people.no_match":"没有匹配的人员。","people.range":"第 {first}–{last} 人，共 {total} 人","people.search_hint":"姓名或卡号","person.delete_question":"要删除{name}及其卡片，并将其从规则中移除吗？相关记录仍会保留。","person.disabled":"停用：此人的所有卡都无法进门","person.from_time":"起始时间（可选）","person.limits":"有效期与使用次数","person.new_groups":"新分组（用逗号分隔）","person.no_card":"无卡","person.reset_uses":"重置次数","person.reset_uses_question":"要恢复{name}的全部使用次数吗？","person.until":"有效期至 {time}","person.until_time":"结束时间（可选）","person.uses":"已使用 {uses} 次","problem.doors_off":"没有门在运行。请在“设备与服务”中启用 Tapgate 条目。","problem.stale":"无法连接 Home Assistant，这里显示的内容可能已过时。","problem.unreadable":"无法读取已保存的门和人员，因此所有门都不会打开。请查看“修复”，或在“密钥”页恢复备份。","reader.add":"管理读卡器","reader.none":"尚未设置读卡器。","reader.offline":"离线","reader.online":"在线","reader.present":"有卡","reason.unknown_card":"未知卡","reason.disabled":"已停用","reason.not_yet_valid":"尚未生效","reason.expired":"已过期","reason.no_rule":"无规则","reason.outside_schedule":"不在允许时段","reason.condition_not_met":"条件不满足","reason.uses_exhausted":"次数已用完","reason.lockdown":"已封锁","reason.passback":"已在区域内","reason.proof_failed":"卡片验证失败","reason.clone_suspected":"疑似复制卡","reason.clock_untrusted":"时钟不可信","reason.storage_failed":"存储故障","reason.offline":"网关离线","reason.lock_failed":"门锁故障","remedy.acknowledge_damage":"我已检查","remedy.dismiss_notice":"接受风险","remedy.trust_clock":"时间是正确的","require.aes":"仅限已发行的 AES 卡（最安全）","require.issued":"已发行的卡（推荐）","require.sector":"带有我的扇区密钥的卡","require.uid":"任何已登记的卡（仅凭卡号）","rule.add":"添加规则","rule.add_condition":"仅当此实体开启时","rule.add_person":"指定单个人员","rule.always":"任何时间","rule.conditions":"条件","rule.delete_question":"要删除此规则吗？仅靠它获得通行权限的人将被拒绝。","rule.edit":"编辑规则","rule.invert":"改为当它关闭时","rule.name":"名称（可选）","rule.nobody":"请选择分组或人员。","rule.schedule":"时间","rule.while_off":"当 {entity} 关闭时","rule.while_on":"当 {entity} 开启时","rules.empty":"没有规则时，任何人都无法进入。","rules.title":"谁可以开哪扇门","rules.warnings":"部分设置可能有误","schedule.add":"添加时间表","schedule.add_exception":"添加特殊日期","schedule.closed":"不开放","schedule.delete_question":"要删除时间表 {name} 吗？若仍有规则或门在使用它，则无法删除。","schedule.empty":"时间表可将规则限制在特定时段。","schedule.exception_count":"特殊日期：{count} 项","schedule.hint":"拖动以添加或擦除时段，也可以直接输入：08:00-12:00, 22:00-06:00。跨夜时段属于它开始的那一天。","schedule.name_taken":"已存在同名的时间表。","schedule.never":"从不","schedule.times":"时段","section.doors":"门","section.holidays":"节假日","section.keep_days":"记录保留期","section.keys":"密钥","section.people":"人员","section.rules":"规则","section.schedules":"时间表","sector.blank":"空白","sector.shut":"已锁","sector.used":"有数据","site_key.about":"卡片：{cards} 张 · 指纹 {fingerprint}","site_key.current":"当前","site_key.export":"导出站点密钥","site_key.hint":"所有已发行卡的密钥都由它派生。一旦丢失，所有卡都需要重新发行。","site_key.import":"导入站点密钥","site_key.none":"发行第一张卡时会自动生成。","site_key.replace":"替换站点密钥","site_key.replace_warning":"这将替换现有的站点密钥，用它发行的卡可能无法再开门。","site_key.retire":"停用","site_key.retire_question":"此版本的卡（{cards} 张）在重新发行前将无法开门。此操作无法撤销。","site_key.retired":"已停用","site_key.rotate":"轮换","site_key.rotate_question":"要为今后发行的卡生成新版本吗？旧卡仍可使用。之后请重新导出密钥。","site_key.title":"站点密钥","site_key.version":"版本 {version}","standing.blocked":"疑似被复制","standing.issued":"已发行","standing.lost":"已挂失","standing.revoked":"已吊销","step.door":"门","step.person":"人员","step.card":"卡片","step.try":"测试","tab.doors":"门","tab.people":"人员","tab.rules":"规则","tab.activity":"活动","tab.card":"卡片","tab.keys":"密钥","tap.accept":"添加此卡","tap.done":"卡片已添加。","tap.enrol":"登记卡号","tap.enrol_hint":"适用于任何卡，但卡号几秒钟就能被复制。","tap.heading":"为{name}添加卡片","tap.issue":"发行（推荐）","tap.issue_hint":"Tapgate 会向卡片写入专属密钥，仅复制卡号无法打开要求已发行卡的门。适用于 MIFARE Classic、DESFire 和 NTAG 424。","tap.method":"如何处理卡片","tap.offline":"{reader} 已离线。","tap.other":"换一张卡","tap.present":"{reader} 上有一张卡。如果没有反应，请拿开后再刷一次。","tap.start":"等待刷卡","tap.stop":"停止等待","tap.waiting":"请将卡片靠近 {reader}。","type.felica":"FeliCa","type.iso14443_4a":"智能卡（ISO 14443-4）","type.iso14443a":"ISO 14443 A","type.iso14443b":"ISO 14443 B","type.iso15693":"ISO 15693","type.mifare_classic_1k":"MIFARE Classic 1K","type.mifare_classic_4k":"MIFARE Classic 4K","type.mifare_desfire":"MIFARE DESFire","type.mifare_mini":"MIFARE Mini","type.mifare_plus":"MIFARE Plus","type.mifare_ultralight":"Ultralight 或 NTAG","type.resident_id":"居民身份证","type.st_sr":"ST SR","who.at":"时间（留空表示现在）","who.count":"规则涉及的 {total} 位持卡人中，有 {granted} 位可以进入。","who.gets_in":"可以进入","who.title":"谁能在何时打开这扇门？","why.unknown_card":"此卡当时不属于任何人。","why.disabled":"该人员已停用，或此卡已挂失或吊销。","why.not_yet_valid":"其通行权限尚未生效。","why.expired":"其通行权限已到期。","why.no_rule":"没有规则允许此人或其分组通过这扇门。","why.outside_schedule":"有规则允许此人进入，但不在这个时间。","why.condition_not_met":"其规则仅在某个实体处于指定状态时生效，而当时并非如此。","why.uses_exhausted":"其开门次数已用完。","why.lockdown":"这扇门当时处于封锁状态。","why.passback":"此人进入后尚未刷卡离开。","why.proof_failed":"卡号正确，但卡片未通过密钥验证：可能是复制卡、尚未发行，或移开得太快。","why.clone_suspected":"有两张卡使用了这个卡号，因此已被封禁。请重新发行持有人的卡。","why.clock_untrusted":"其通行权限取决于时间，而当时时钟不可信。","why.storage_failed":"其使用次数有限，而计数无法保存。","why.offline":"其使用次数由多扇门共同统计，而这扇门当时无法与其他门通信。","why.lock_failed":"已允许此人进入，但门锁没有响应。"};var Zt=Ie,Be="en",Xt={},Gr=()=>"";async function Qr(o){Be=o.language,Zt=Be==="zh-Hans"?Vr:Ie;let t={12:"h12",24:"h23"}[o.locale.time_format];Xt={timeZone:o.config.time_zone,hourCycle:t},await o.loadBackendTranslation("exceptions","tapgate"),Gr=await o.loadBackendTranslation("issues","tapgate")}function Jr(o,t){return o.replace(/\{(\w+)\}/g,(e,r)=>{let s=t[r]??"";return typeof s=="number"?s.toLocaleString(Be):s})}function i(o,t={}){return Jr(Zt[o]??Ie[o],t)}function E(o,t,e={}){let r=Zt[`${o}.${t}`];return r===void 0?t:Jr(r,e)}function je(o){return Object.keys(Ie).filter(e=>e.startsWith(`${o}.`)).map(e=>e.slice(o.length+1))}function bt(o,t,e){let r=`component.tapgate.${t}.${o.translation_key}.${e}`;return Gr(r,o.translation_placeholders)}function He(o){if(o instanceof Error)return o.message;let t=o;return t?.message?bt(t,"exceptions","message")||t.message:i("error.disconnected")}function $t(o,t){return o?.code===t}function M(o){return o.join(i("list_separator"))}function xt(o){let t=new Date(o),r={year:t.getFullYear()===new Date().getFullYear()?void 0:"numeric",month:"short",day:"numeric"};return t.toLocaleString(Be,{...Xt,...r,hour:"numeric",minute:"2-digit"})}function At(o){let t={timeZone:"UTC",month:"short",day:"numeric"};return new Date(o).toLocaleDateString(Be,t)}function We(){return new Date().toLocaleDateString("sv",{timeZone:Xt.timeZone})}function Et(o){return new Date(Date.parse(o)+864e5).toISOString().slice(0,10)}var er=class{constructor(){this.listeners=new Set}receive(t){this.policy=t.policy??this.policy,this.status=t.status??this.status;for(let e of[...this.listeners])e(t)}async ask(t,e={},r){let{connection:s}=this.hass;if(!s.connected)throw new Error(i("error.disconnected"));let n={...e,type:`tapgate/${t}`},a=()=>{let c={type:"unsubscribe_events",subscription:n.id};s.sendMessagePromise(c).catch(()=>{})};r?.addEventListener("abort",a);try{return await s.sendMessagePromise(n)}finally{r?.removeEventListener("abort",a)}}run(t,e={},r){return this.ask("run",{action:t,fields:e},r)}async edit(t){t.length&&await this.ask("edit",{changes:t})}async freeId(t,e){return(await this.ask("free_id",{section:t,name:e})).id}doorName(t){return this.policy.doors.find(e=>e.id===t)?.name??t}reader(t){return this.status.readers.find(e=>e.reader===t)}},l=new er;function C(o){return o==null?[]:Array.isArray(o)?o:[o]}function R(o){return C(o).map(String)}function Zr(o){let t=o.split(/[,;，；、]/).map(e=>e.trim());return[...new Set(t.filter(Boolean))]}function U(o){return o===""?void 0:Number(o)}function S(o){let t=e=>e==null||e===""||e===!1||Array.isArray(e)&&!e.length;return Object.fromEntries(Object.entries(o).filter(([,e])=>!t(e)))}function St(o,t,e,r){return Object.keys({...e,...r}).filter(s=>JSON.stringify(e[s])!==JSON.stringify(r[s])).map(s=>({path:[...o,s],was:t[s],value:r[s]}))}function ke(o){let t=l.policy.written.rules;return{path:["rules"],was:t,value:[...C(t),o]}}function Tt(o,t){let e=l.policy.written.rules,r=n=>R(n[o]).includes(t),s=C(e).flatMap(n=>{if(!r(n))return[n];let a=S({...n,[o]:R(n[o]).filter(c=>c!==t)});return a.doors&&(a.people||a.groups)?[a]:[]});return C(e).some(r)?[{path:["rules"],was:e,value:s}]:[]}var Go=3e6;async function be(o){if(!o||o.size>Go)throw new Error(i("error.file_size"));let t=new Uint8Array(await o.arrayBuffer());return{base64:btoa(Array.from(t,e=>String.fromCharCode(e)).join(""))}}function tr(o,t=""){Object.assign(document.createElement("a"),{href:o,download:t}).click()}function $e(o,t){let e=typeof t=="string"?t:Uint8Array.from(atob(t.base64),s=>s.charCodeAt(0)),r=URL.createObjectURL(new Blob([e],{type:"application/octet-stream"}));tr(r,o),setTimeout(()=>URL.revokeObjectURL(r),6e4)}var Ke=o=>o??p;var xe=J(class extends I{constructor(o){if(super(o),o.type!==N.PROPERTY&&o.type!==N.ATTRIBUTE&&o.type!==N.BOOLEAN_ATTRIBUTE)throw Error("The `live` directive is not allowed on child or event bindings");if(!Wr(o))throw Error("`live` bindings can only contain a single expression")}render(o){return o}update(o,[t]){if(t===q||t===p)return t;let e=o.element,r=o.name;if(o.type===N.PROPERTY){if(t===e[r])return q}else if(o.type===N.BOOLEAN_ATTRIBUTE){if(!!t===e.hasAttribute(r))return q}else if(o.type===N.ATTRIBUTE&&e.getAttribute(r)===t+"")return q;return we(o),t}});function Ot(o){return o.target}function rr(o,t,e){return d`<div class="field">
    <label><span>${o}</span>${t}</label>${e?d`<small>${e}</small>`:p}
  </div>`}function Xr(o,t){let e=t.filter(r=>r&&!o.some(([s])=>s===r));return[...o,...e.map(r=>[r,r])]}var _=class{constructor(t,e,r=()=>{}){this.host=t;this.values=e;this.changed=r;this.initial=e}set(t){this.values={...this.values,...t},this.host.requestUpdate(),this.changed()}put(t,e){this.set({[t]:e})}text(t,e,r={}){let s=d`<input
      type=${r.type??"text"}
      step=${Ke(r.type==="number"?"any":void 0)}
      autocomplete=${r.type==="password"?"new-password":"off"}
      placeholder=${Ke(r.placeholder)}
      ?required=${r.required}
      .value=${xe(this.values[t])}
      @input=${n=>this.put(t,Ot(n).value)}
    />`;return rr(e,s,r.hint)}select(t,e,r,s={}){let n=this.values[t],a=d`<select
      aria-label=${e}
      ?required=${s.required}
      @change=${c=>this.put(t,Ot(c).value)}
    >
      ${Xr(r,[n]).map(([c,u])=>d`<option value=${c} .selected=${xe(c===n)}>${u}</option>`)}
    </select>`;return rr(e,a,s.hint)}file(t,e,r){let s=n=>this.put(t,Ot(n).files?.[0]??null);return rr(e,d`<input type="file" required accept=${Ke(r)} @change=${s} />`)}check(t,e){return or("checkbox",t,["",e],this.values[t],r=>this.put(t,r))}checks(t,e,r){let s=this.values[t],n=c=>u=>this.put(t,u?[...s,c]:s.filter(g=>g!==c)),a=Xr(r,[...new Set([...this.initial[t],...s])]);return d`<fieldset class="row">
      <legend>${e}</legend>
      ${a.map(c=>or("checkbox",t,c,s.includes(c[0]),n(c[0])))}
      ${a.length?p:d`<small>${i("none_yet")}</small>`}
    </fieldset>`}radios(t,e,r){return d`<fieldset>
      <legend>${e}</legend>
      ${r.map(s=>or("radio",t,s,this.values[t]===s[0],()=>this.put(t,s[0])))}
    </fieldset>`}};function or(o,t,e,r,s){let[,n,a]=e;return d`<label class="choice">
    <input
      type=${o}
      name=${t}
      .checked=${xe(r)}
      @change=${c=>s(Ot(c).checked)}
    />
    <span>${n}${a?d`<small>${a}</small>`:p}</span>
  </label>`}function sr(o){return o.detail>1&&o.preventDefault(),o.defaultPrevented}function h(o,t,e="",r){let s=Ke(r&&`${o}: ${r}`);return d`<button type="button" class=${e} aria-label=${s} @click=${a=>e==="primary"&&sr(a)||t()}>
    ${o}
  </button>`}var eo=200,ir=new Map,nr=new Set,ar=[],Pt;l.listeners.add(o=>o.policy&&nr.clear());function B(o){return nr.has(o)||(nr.add(o),ar.push(o)===1&&setTimeout(()=>Qo().catch(()=>{}))),ir.get(o)??o}async function Qo(){let o=ar;for(ar=[];o.length;){let t=o.splice(0,eo),e=await l.ask("people",{ids:t,limit:eo});for(let r of t)ir.delete(r);for(let r of e.people)ir.set(r.id,r.name)}l.receive({})}function to(o){return Pt||(Pt=new Map,l.hass.connection.sendMessagePromise({type:"config/auth/list"}).then(t=>{Pt=new Map(t.map(e=>[e.id,e.name])),l.receive({})}).catch(()=>{})),Pt.get(o)}var ze=o=>[o,o];function de(o,t){return t.map(e=>[e,E(o,e)])}function X(){return l.policy.doors.map(o=>[o.id,o.name])}function z(){return l.status.readers.map(o=>[o.reader,o.name])}function j(){let o=C(l.policy.written.rules).flatMap(t=>R(t.groups));return[...new Set([...l.policy.groups,...o])].map(ze)}function qt(){return l.policy.schedules.map(o=>ze(o.id))}function ro(){return["factory","mad","ndef",...l.policy.keys].map(ze)}function Y(o,t){return l.reader(o)?.can?.includes(t)??!1}function lr(o){return l.hass.states[o]?.attributes.friendly_name??o}function dr(...o){return o.flatMap(t=>Object.keys(l.hass.states).filter(e=>e.startsWith(`${t}.`)).map(e=>[e,`${lr(e)} (${e})`]).sort((e,r)=>e[1].localeCompare(r[1])))}function Rt(){return dr("binary_sensor","input_boolean","switch","schedule","calendar")}var Ct="pulse:",le="mqtt:";function Mt(){let o=l.status.readers.filter(({reader:t})=>Y(t,"pulse")&&!t.includes("/")).map(({reader:t,name:e})=>[Ct+t,i("door.relay",{reader:e})]);return[...dr("lock"),...o,...dr("switch","input_boolean")]}function oo(o){return o?o.entity??(o.pulse?Ct+o.pulse:le):""}function Ye(o){return o.startsWith(Ct)?{pulse:o.slice(Ct.length)}:{entity:o}}var w=class extends F{constructor(){super(...arguments);this.busy=!1;this.error="";this.loads=0;this.listener=e=>{this.heard(e),this.requestUpdate()}}createRenderRoot(){return this}connectedCallback(){super.connectedCallback(),l.listeners.add(this.listener)}disconnectedCallback(){super.disconnectedCallback(),l.listeners.delete(this.listener)}heard(e){}async attempt(e){if(!this.busy){this.busy=!0,this.error="";try{await e()}catch(r){$t(r,"cancelled")||(this.error=He(r))}finally{this.busy=!1}}}async load(e,r){let s=++this.loads;try{let n=await e;if(s!==this.loads)return;this.error="",r(n)}catch(n){s===this.loads&&(this.error=He(n))}}tell(e,r){this.dispatchEvent(new CustomEvent(e,{detail:r}))}get failure(){return this.error?d`<p class="alert error" role="alert">${this.error}</p>`:p}};m([v()],w.prototype,"busy",2),m([v()],w.prototype,"error",2);var Ve=class extends w{constructor(){super(...arguments);this.form=new _(this,{search:""},()=>this.search())}firstUpdated(){this.search()}search(){let e=l.ask("people",{...this.form.values,limit:6});this.load(e,r=>this.found=r)}keepEnter(e){e.key==="Enter"&&e.preventDefault()}render(){let e=this.found?.people??[],r=({id:s,name:n})=>e.some(a=>a.name===n&&a.id!==s)?`${n} (${s})`:n;return d`<div @keydown=${this.keepEnter}>
        ${this.form.text("search",i("people.find"),{type:"search"})}
      </div>
      <div class="row">
        ${e.map(s=>h(r(s),()=>this.tell("pick",s)))}
        ${this.found?.total===0?d`<small>${i("people.no_match")}</small>`:p}
      </div>
      ${this.failure}`}};m([v()],Ve.prototype,"found",2),Ve=m([f("tapgate-person-picker")],Ve);var $=class extends w{constructor(){super(...arguments);this.done=!1}get saveLabel(){return i("save")}get dangerous(){return!1}extraButton(){return p}show(e,r={}){return Object.assign(this,r),e.getRootNode().appendChild(this),new Promise(s=>this.addEventListener("closed",()=>s(this.done)))}thenShow(e,r){let s=this.parentNode?.firstElementChild;s&&this.addEventListener("closed",()=>e.show(s,r))}finish(){this.done=!0,this.close()}close(){this.querySelector("dialog")?.close()}closed(){this.remove(),this.tell("closed")}submit(e){e.preventDefault(),this.attempt(async()=>this.save?.())}firstUpdated(){queueMicrotask(()=>this.querySelector("dialog")?.showModal())}updated(e){e.has("error")&&this.querySelector("[role=alert]")?.scrollIntoView(!1)}render(){return d`<dialog aria-label=${this.heading} @close=${this.closed}>
      <form @submit=${this.submit}>
        <h2>${this.heading}</h2>
        <div class="stack scrolls">${this.body()}${this.failure}</div>
        <div class="row">
          ${this.extraButton()}
          <span class="grow"></span>
          <button type="button" @click=${this.close}>${i(this.save?"cancel":"close")}</button>
          ${this.save&&d`<button
              class="primary ${this.dangerous?"danger":""}"
              aria-busy=${this.busy}
              @click=${sr}
            >
              ${this.saveLabel}
            </button>`}
        </div>
      </form>
    </dialog>`}};var V=class extends ${constructor(){super(...arguments);this.uid="";this.form=new _(this,{to:l.policy.people?"known":"new",name:"",groups:[]})}get heading(){return i("give.heading",{uid:this.uid})}get saveLabel(){return i("give.save")}body(){let{form:e,person:r}=this,s=Object.values(l.policy.written.doors??{});return d`${e.radios("to",i("give.to"),[["known",i("give.known")],["new",i("give.new")]])}
    ${e.values.to==="new"?[e.text("name",i("name"),{required:!0}),e.checks("groups",i("groups"),j())]:d`<tapgate-person-picker
              @pick=${n=>this.person=n.detail}
            ></tapgate-person-picker>
            <p role="status">${r?i("give.chosen",{name:r.name}):p}</p>`}
    ${s.some(n=>n?.require==="issued"||n?.require==="aes")?d`<small>${i("give.not_issued")}</small>`:p}`}async save(){let{to:e,name:r,groups:s}=this.form.values;if(e==="new"){let n=["people",await l.freeId("people",r)];await l.edit([{path:n,value:{name:r.trim(),groups:s,cards:[this.uid]}}])}else if(this.person)await l.run("add_card",{person:this.person.id,card:this.uid});else throw new Error(i("give.choose"));this.finish()}};m([v()],V.prototype,"person",2),V=m([f("tapgate-give-card")],V);var Jo=["door_forced","door_held_open","repeated_denials","lock_failed","clone_alarm"];function Nt(o){return o==="access_granted"?"good":o==="access_denied"||Jo.includes(o)?"bad":""}function Zo(o){let t=o.match(/^user:(.*)/)?.[1],e=o.match(/^gateway:(.*)/)?.[1];return e?i("gateway.name",{gateway:e}):t?to(t)??i("by.user"):E("by",o)}function Xo(o){let{mode:t,changed:e,action:r,name:s,error:n,direction:a,by:c}=o;return[typeof t=="string"&&E("mode",t),Array.isArray(e)&&M(e.map(u=>E("section",u))),r,s,n&&i("activity.failed",{code:String(n)}),a==="out"&&i("activity.leaving"),c&&i("activity.by",{who:Zo(c)})].filter(u=>typeof u=="string")}function Ae(o,t,e=!0){let{event_type:r,person:s,uid:n,door:a,reason:c}=t,u=s?B(s):n,g=[E("event",r),u,e&&a&&l.doorName(a)],k=[...Xo(t),...e&&s&&n?[n]:[]];return d`<li class="record">
    <span class="dot ${Nt(r)}"></span>
    <div class="grow">
      ${g.filter(Boolean).join(" · ")}
      ${c?d`<small>${E("why",c)}</small>`:p}
      ${k.length?d`<small>${k.join(" · ")}</small>`:p}
      ${c==="unknown_card"&&n?h(i("give.title"),()=>new V().show(o,{uid:n}),"plain",n):p}
    </div>
    <time datetime=${t.time} title=${t.time}>${xt(t.time)}</time>
  </li>`}var io="important",es=" !"+io,Ut=J(class extends I{constructor(o){if(super(o),o.type!==N.ATTRIBUTE||o.name!=="style"||o.strings?.length>2)throw Error("The `styleMap` directive must be used in the `style` attribute and must be the only part in the attribute.")}render(o){return Object.keys(o).reduce((t,e)=>{let r=o[e];return r==null?t:t+`${e=e.includes("-")?e:e.replace(/(?:^(webkit|moz|ms|o)|)(?=[A-Z])/g,"-$&").toLowerCase()}:${r};`},"")}update(o,[t]){let{style:e}=o.element;if(this.ft===void 0)return this.ft=new Set(Object.keys(t)),this.render(t);for(let r of this.ft)t[r]==null&&(this.ft.delete(r),r.includes("-")?e.removeProperty(r):e[r]=null);for(let r in t){let s=t[r];if(s!=null){this.ft.add(r);let n=typeof s=="string"&&s.endsWith(es);r.includes("-")||n?e.setProperty(r,n?s.slice(0,-11):s,n?io:""):e[r]=s}}return q}});var ao=o=>o.reduce((t,e)=>t+e,0);function no({series:o},t,e){let r=Math.max(1,...e.map((a,c)=>ao(o.map(u=>u[t][c]??0)))),s=(a,c)=>{let u=o.map(k=>`${E("event",k.event_type)} ${k[t][c]}`),g=`${a}: ${M(u)}`;return d`<div role="img" aria-label=${g} title=${g}>
      ${o.map(k=>{let y=`${(k[t][c]??0)/r*100}%`;return d`<span class=${Nt(k.event_type)} style=${Ut({height:y})}></span>`})}
    </div>`},n=[0,Math.floor(e.length/2),e.length-1];return d`<figure>
    <figcaption class="row">
      <h3 class="grow">${i(`chart.${t}`)}</h3>
      <small>${i("chart.scale",{highest:r})}</small>
    </figcaption>
    <div class="bars">${e.map(s)}</div>
    <div class="scale" aria-hidden="true">
      ${[...new Set(n)].map(a=>d`<span>${e[a]}</span>`)}
    </div>
  </figure>`}function lo(o){let t=Array.from({length:24},(e,r)=>`${r}:00`);return d`<section class="card stack">
    <div class="cards">
      ${no(o,"by_day",o.days.map(At))}${no(o,"by_hour",t)}
    </div>
    <div class="row">
      ${o.series.map(({event_type:e,by_day:r})=>d`<span class="chip ${Nt(e)}"
            >${E("event",e)} ${ao(r)}</span
          >`)}
    </div>
  </section>`}var co={event_type:"",reason:"",door:"",person:"",since:"",until:""},cr=50,pr=1e3,ts=500,Ee=class extends w{constructor(){super(...arguments);this.limit=cr;this.due=!1;this.form=new _(this,co,()=>this.refresh(cr))}firstUpdated(){this.refresh(cr)}heard(e){this.due||!(e.logged||e.policy)||(this.due=!0,setTimeout(()=>{this.due=!1,this.isConnected&&this.refresh(this.limit)},ts))}refresh(e){let r=S(this.form.values);this.limit=e;let s=Promise.all([l.run("get_log",{...r,limit:e}),l.ask("count_log",{filters:r})]);return this.load(s,n=>[this.page,this.counts]=n)}export(e){let s={type:"auth/sign_path",path:`/api/tapgate/log?${new URLSearchParams({...S(this.form.values),format:e})}`};return this.attempt(async()=>{tr((await l.hass.connection.sendMessagePromise(s)).path)})}filters(){let{form:e}=this,r=["",i("all")],{person:s}=e.values;return d`<div class="columns pairs">
        ${e.select("event_type",i("activity.event"),[r,...de("event",je("event"))])}
        ${e.select("door",i("door"),[r,...X()])}
      </div>
      <details>
        <summary>${i("activity.more_filters")}${s?` · ${B(s)}`:""}</summary>
        <div class="stack">
          <div class="columns">
            ${e.select("reason",i("activity.reason"),[r,...de("reason",je("reason"))])}
            ${e.text("since",i("first_day"),{type:"date"})}
            ${e.text("until",i("last_day"),{type:"date"})}
          </div>
          <tapgate-person-picker
            @pick=${n=>e.set({person:n.detail.id})}
          ></tapgate-person-picker>
        </div>
      </details>
      ${Object.values(e.values).some(Boolean)?d`<div>${h(i("activity.clear"),()=>e.set(co))}</div>`:p}`}ending({records:e,next:r}){return r?this.limit<pr?h(i("show_more"),()=>this.refresh(Math.min(this.limit*2,pr))):d`<p class="empty">${i("activity.narrow",{count:pr})}</p>`:e.length?p:d`<p class="empty">${i("activity.empty")}</p>`}render(){let{page:e,counts:r}=this;return d`<div class="row">
        <h2 class="grow">${i("tab.activity")}</h2>
        ${["CSV","JSON"].map(s=>h(i("activity.export",{form:s}),()=>this.export(s)))}
      </div>
      ${r?lo(r):p}
      <section class="card stack">
        ${this.filters()}${this.failure}
        <ul aria-label=${i("tab.activity")}>
          ${kt(e?.records??[],s=>s.seq,s=>Ae(this,s))}
        </ul>
        ${e?this.ending(e):p}
      </section>`}};m([v()],Ee.prototype,"page",2),m([v()],Ee.prototype,"counts",2),Ee=m([f("tapgate-activity")],Ee);var Ge=class extends ${constructor(){super(...arguments);this.verb="";this.question="";this.work=async()=>{}}get heading(){return this.verb}get saveLabel(){return this.verb}get dangerous(){return!0}body(){return d`<p>${this.question}</p>`}async save(){await this.work(),this.finish()}};Ge=m([f("tapgate-confirm")],Ge);function x(o,t,e,r){return new Ge().show(o,{verb:t,question:e,work:r})}function Qe(o){return o.match(/../g)??[]}function po(o){return Qe(o).map(e=>parseInt(e,16)).map(e=>e>=32&&e<127?String.fromCharCode(e):"·").join("")}function uo(o,t){let e={A:o.key_a,B:o.key_b},r=["A","B"].find(s=>e[s]&&t.rights?.write?.includes(s));return r&&{key:e[r],key_type:r}}var mo=16,Se=class extends ${constructor(){super(...arguments);this.target={};this.form=new _(this,{form:"hex",hex:"",text:""})}willUpdate(){this.hasUpdated||this.form.set({hex:Qe(this.block.data??"").join(" ")})}get heading(){return i("block.heading",{block:this.block.block})}get saveLabel(){return i("block.write")}get dangerous(){return!0}body(){let{form:e}=this;return d`${e.radios("form",i("block.form"),[["hex",i("block.hex")],["text",i("block.text")]])}
      ${e.values.form==="hex"?e.text("hex",i("block.data"),{required:!0,hint:i("block.hex_hint")}):e.text("text",i("block.data"),{hint:i("block.text_hint")})}
      <p class="alert warning">${i("block.warning")}</p>`}get data(){let{form:e,hex:r,text:s}=this.form.values;if(e==="hex")return r;let n=[...new TextEncoder().encode(s)];if(n.length>mo)throw new Error(i("block.too_long",{bytes:n.length}));return n.map(a=>a.toString(16).padStart(2,"0")).join("").padEnd(mo*2,"0")}async save(){await l.run("write_block",{...this.target,block:this.block.block,data:this.data}),this.finish()}};Se=m([f("tapgate-block-dialog")],Se);function ur(o,t,e,r=p){return d`<li class="record memory">
    <span class="muted">${o}</span>
    <div class="grow">
      <code>${e?Qe(e).join(" "):i("card.unreadable")}</code>
      <small
        >${E("memory",t)}${e&&t==="data"?d` <code>${po(e)}</code>`:""}</small
      >
    </div>
    ${r}
  </li>`}function rs({access_bits:o,blocks:t}){return o?t.some(({kind:r,data:s})=>r!=="trailer"&&/[^0]/.test(s??"?"))?"used":"blank":"shut"}var ce=class extends w{constructor(){super(...arguments);this.sectors=[];this.target={};this.chosen=0}block(e,r){let s=uo(e,r),n=async()=>{let a={...this.target,...s};await new Se().show(this,{block:r,target:a})&&this.tell("written")};return ur(r.block,r.kind,r.data,[r.value??p,s?h(i("edit"),n,"plain",i("block.heading",{block:r.block})):p])}tile(e){let r=rs(e);return d`<button
      class=${r}
      aria-label="${i("card.sector",{sector:e.sector})}: ${i(`sector.${r}`)}"
      aria-pressed=${e.sector===this.chosen}
      @click=${()=>this.chosen=e.sector}
    >
      ${e.sector}<small>${i(`sector.${r}`)}</small>
    </button>`}render(){let e=this.sectors[this.chosen]??this.sectors[0];if(!e)return p;let r={a:e.key_a??i("card.not_known"),b:e.key_b??i("card.not_known")};return d`<div class="sectors">${this.sectors.map(s=>this.tile(s))}</div>
      <div>
        <h3>${i("card.sector",{sector:e.sector})}</h3>
        <small
          >${e.access_bits?i("card.keys",{...r,bits:e.access_bits}):i("card.shut")}</small
        >
      </div>
      <ul>
        ${e.blocks.map(s=>this.block(e,s))}
      </ul>`}};m([T({attribute:!1})],ce.prototype,"sectors",2),m([T({attribute:!1})],ce.prototype,"target",2),m([v()],ce.prototype,"chosen",2),ce=m([f("tapgate-sector-map")],ce);var os=60,ss=100,pe=class extends w{constructor(){super(...arguments);this.form=new _(this,{reader:(l.status.readers.find(e=>e.present)??l.status.readers[0])?.reader??""})}disconnectedCallback(){super.disconnectedCallback(),this.reading?.abort()}read(){let{reader:e}=this.form.values,r=S({reader:e,key:l.policy.keys.slice(0,ss),wait:os});return this.attempt(async()=>{let{signal:s}=this.reading=new AbortController;try{let n=await l.run("inspect_card",r,s);await this.findHolder(n.uid),this.card={...n,reader:e}}finally{this.reading=void 0}})}async findHolder(e){let{people:r}=await l.ask("people",{search:e});this.holder=r.find(s=>[...s.cards,...s.lost_cards].includes(e))}async give(e){await new V().show(this,{uid:e})&&await this.attempt(()=>this.findHolder(e))}rekey(e,r,s){let n=async()=>{let a=i(`card.${e}_question`,{card:s}),c=()=>l.run(e,{reader:r,uid:s});await x(this,i(`card.${e}`),a,c)&&await this.read()};return h(i(`card.${e}`),n)}details(e){let{reader:r,uid:s,sectors:n,pages:a,note:c}=e,u=[E("type",e.card_type),e.uid_decimal,this.holder?.name??i("card.nobody")];return d`<section class="card stack">
      <div class="row">
        <div class="grow">
          <h3><code>${s}</code></h3>
          <small>${u.filter(Boolean).join(" · ")}</small>
        </div>
        <div class="row">
          ${this.holder?p:h(i("give.title"),()=>this.give(s))}
          ${Y(r,"classic")&&!a?[this.rekey("issue_card",r,s),this.rekey("reset_card",r,s)]:p}
        </div>
      </div>
      ${c?d`<p class="alert warning">${c}</p>`:p}
      <tapgate-sector-map
        .sectors=${n??[]}
        .target=${{reader:r,uid:s}}
        @written=${this.read}
      ></tapgate-sector-map>
      ${a?d`<ul>
              ${a.map(g=>ur(g.page,g.kind,g.data))}
            </ul>`:p}
    </section>`}render(){let e=l.reader(this.form.values.reader);if(!e)return d`<p class="card empty">${i("reader.none")}</p>`;let{reading:r}=this,s=r?e.present?"card.reading":"tap.waiting":e.present?"card.present":"card.hint";return d`<div class="row"><h2>${i("tab.card")}</h2></div>
      <section class="card stack">
        <div class="row bottom">
          <div class="grow">${this.form.select("reader",i("reader"),z())}</div>
          ${r?h(i("tap.stop"),()=>r.abort()):h(i("card.read"),()=>this.read(),"primary")}
        </div>
        <small role="status">${i(s,{reader:e.name})}</small>
        ${this.failure}
      </section>
      ${this.card?this.details(this.card):p}`}};m([v()],pe.prototype,"card",2),m([v()],pe.prototype,"holder",2),m([v()],pe.prototype,"reading",2),pe=m([f("tapgate-card")],pe);function is(o){history.pushState(null,"",o),window.dispatchEvent(new CustomEvent("location-changed"))}function Te(o){if(o.ctrlKey||o.metaKey||o.shiftKey)return;o.preventDefault();let{pathname:t,search:e}=o.currentTarget;is(t+e)}var ns=60,G=class extends w{constructor(){super(...arguments);this.person="";this.form=new _(this,{reader:l.status.readers.find(e=>e.online)?.reader??"",method:"issue"})}firstUpdated(){this.method&&this.start()}disconnectedCallback(){super.disconnectedCallback(),this.waiting?.abort()}get chosenReader(){return this.reader??this.form.values.reader}start(){let e=this.chosenReader,r=this.method??(Y(e,"classic")?this.form.values.method:"enrol"),s={reader:e,person:this.person,wait:ns};return this.offered=void 0,this.attempt(async()=>{let{signal:n}=this.waiting=new AbortController;try{r==="enrol"?this.offered=await l.run("enrol_card",s,n):(await l.run("issue_card",s,n),this.tell("added"))}finally{this.waiting=void 0}})}accept(e){return this.attempt(async()=>{await l.run("add_card",{person:this.person,card:e}),this.offered=void 0,this.tell("added")})}choices(){return d`${l.status.readers.length>1?this.form.select("reader",i("reader"),z()):p}
    ${Y(this.chosenReader,"classic")?this.form.radios("method",i("tap.method"),[["issue",i("tap.issue"),i("tap.issue_hint")],["enrol",i("tap.enrol"),i("tap.enrol_hint")]]):p}`}render(){let e=l.reader(this.chosenReader),{offered:r,waiting:s}=this;if(s){let n=e?.name??this.chosenReader,a=e?.online?e.present?"tap.present":"tap.waiting":"tap.offline";return d`<div class="tap">
        <span class="ripple"></span>
        <p role="status">${i(a,{reader:n})}</p>
        ${h(i("tap.stop"),()=>s.abort())}
      </div>`}return r?d`<div class="tap">
          <p role="status"><code>${r.uid}</code> · ${E("type",r.card_type)}</p>
          <div class="row">
            ${h(i("tap.other"),()=>this.start())}
            ${h(i("tap.accept"),()=>this.accept(r.uid),"primary")}
          </div>
        </div>
        ${this.failure}`:l.status.readers.length?d`${this.method?p:this.choices()}${this.failure}
      <div>${h(i("tap.start"),()=>this.start(),"primary")}</div>`:d`<p class="muted">${i("reader.none")}</p>`}};m([T()],G.prototype,"person",2),m([T()],G.prototype,"reader",2),m([T()],G.prototype,"method",2),m([v()],G.prototype,"offered",2),m([v()],G.prototype,"waiting",2),G=m([f("tapgate-tap")],G);var as=["door","person","card","try"],Oe=class extends w{constructor(){super(...arguments);this.step="door";this.door="";this.person="";this.form=new _(this,{door:i("guide.door_name"),reader:"",lock:"",require:"issued",name:""})}willUpdate(){this.form.values.reader||=l.status.readers[0]?.reader??""}heard(e){if(this.step!=="try"||!e.logged?.includes(this.door))return;let r=l.run("get_log",{door:this.door,limit:5});this.load(r,({records:s})=>this.tried=s.find(n=>n.uid))}get require(){return Y(this.form.values.reader,"classic")?this.form.values.require:"uid"}async create(){let{door:e,reader:r,lock:s,name:n}=this.form.values,a=[i("guide.group")];this.door=await l.freeId("doors",e),this.person=await l.freeId("people",n);let c={name:e.trim(),reader:r,lock:Ye(s),require:this.require};await l.edit([{path:["doors",this.door],value:c},{path:["people",this.person],value:{name:n.trim(),groups:a}},ke({groups:a,doors:[this.door]})]),this.step="card"}async settleForUid(){await l.edit([{path:["doors",this.door,"require"],was:"issued",value:"uid"}]),this.form.set({require:"uid"})}submit(e){e.preventDefault(),this.step==="door"?this.step="person":this.step==="person"&&this.attempt(()=>this.create())}updated(e){e.get("step")&&(this.querySelector("input")??this.querySelector("h3"))?.focus()}doorStep(){let{form:e}=this;if(!l.status.readers.length)return d`<p>${i("reader.none")}</p>
        <a href="/config/integrations/integration/tapgate" @click=${Te}
          >${i("reader.add")}</a
        >`;let r=Mt();return d`${e.text("door",i("guide.door_label"),{required:!0})}
      ${e.select("reader",i("reader"),z())}
      ${e.select("lock",i("door.lock"),[["",i("choose")],...r],{required:!0,hint:i(r.length?"guide.lock_hint":"guide.no_locks")})}
      ${Y(e.values.reader,"classic")?e.radios("require",i("door.require"),[["issued",i("require.issued"),i("tap.issue_hint")],["uid",i("require.uid"),i("tap.enrol_hint")]]):p}
      <div class="row end">
        ${h(i("guide.skip"),()=>this.tell("done"),"plain")}
        <button class="primary">${i("next")}</button>
      </div>`}personStep(){let e=i("guide.person_hint",{group:i("guide.group")});return d`${this.form.text("name",i("name"),{required:!0,hint:e})}
      <div class="row end">
        ${h(i("back"),()=>this.step="door","plain")}
        <button class="primary" aria-busy=${this.busy}>${i("next")}</button>
      </div>`}cardStep(){let e=this.require==="issued",r=d`<tapgate-tap
      .person=${this.person}
      .reader=${this.form.values.reader}
      .method=${e?"issue":"enrol"}
      @added=${()=>this.step="try"}
    ></tapgate-tap>`;return d`${this.busy?p:r}
      <div class="row end">
        ${e?h(i("guide.use_uid"),()=>this.attempt(()=>this.settleForUid()),"plain"):p}
        ${h(i("guide.later"),()=>this.tell("done"),"plain")}
      </div>`}tryStep(){let e=this.tried?.event_type==="access_granted";return d`<p role="status">${i(e?"guide.works":"guide.try_hint")}</p>
      ${this.tried?d`<ul>
              ${Ae(this,this.tried)}
            </ul>`:p}
      <div class="row end">${h(i("guide.finish"),()=>this.tell("done"),"primary")}</div>`}render(){return d`<form class="card stack guide" @submit=${this.submit}>
      <h2>${i("guide.title")}</h2>
      <ol class="steps">
        ${as.map(e=>d`<li aria-current=${e===this.step?"step":"false"}>
              ${i(`step.${e}`)}
            </li>`)}
      </ol>
      <h3 tabindex="-1">${i(`guide.${this.step}`)}</h3>
      ${this[`${this.step}Step`]()}${this.failure}
    </form>`}};m([v()],Oe.prototype,"step",2),m([v()],Oe.prototype,"tried",2),Oe=m([f("tapgate-guide")],Oe);var mr=["contact","exit_button","emergency_release"],O=o=>String(o??""),ee=o=>/^(true|yes|on)$/i.test(O(o));function ho(o){let t=typeof o.require=="object"?o.require:void 0,e=o.lock?.mqtt,r=typeof o.alarm=="object"?o.alarm:void 0;return{name:O(o.name),reader:R(o.reader),exit_reader:R(o.exit_reader),lock:oo(o.lock),lock_open:ee(o.lock?.open),lock_invert:ee(o.lock?.invert),bolt:ee(o.lock?.bolt),relocks_itself:ee(o.lock?.relocks_itself),topic:O(e?.topic),unlock_payload:O(e?.unlock),lock_payload:O(e?.lock),unlock_seconds:O(o.unlock_seconds),require:t?"sector":O(o.require??"uid").toLowerCase(),sector:O(t?.sector),key:O(t?.key??"factory"),key_type:O(t?.key_type??"A").toUpperCase(),contact:O(o.contact?.entity),contact_invert:ee(o.contact?.invert),exit_button:O(o.exit_button?.entity),exit_button_invert:ee(o.exit_button?.invert),emergency_release:O(o.emergency_release?.entity),emergency_release_invert:ee(o.emergency_release?.invert),held_open_seconds:O(o.held_open_seconds),unlock_schedule:O(o.unlock_schedule),lockdown_group:R(o.lockdown_group),area:O(o.area),passback_minutes:O(o.passback_minutes),alarm:r!==void 0||ee(o.alarm??!0),alarm_denials:O(r?.denials),alarm_seconds:O(r?.seconds)}}function hr(o){if(!o||"pulse"in Ye(o))return[];let t=["bolt","relocks_itself"];return o===le?t:[o.startsWith("lock.")?"lock_open":"lock_invert",...t]}function ds(o){if(!o.lock)return;let t=S({topic:o.topic,unlock:o.unlock_payload,lock:o.lock_payload}),e=hr(o.lock).map(s=>[s.replace(/^lock_/,""),o[s]]),r=o.lock===le?{mqtt:t}:Ye(o.lock);return S({...r,...Object.fromEntries(e)})}function fr(o,t){let{sector:e,key:r,key_type:s}=o,n=typeof t.require=="object"?t.require:{},a=S({denials:U(o.alarm_denials),seconds:U(o.alarm_seconds)}),c=mr.map(u=>[u,o[u]&&S({entity:o[u],invert:o[`${u}_invert`]})]);return{...S({name:o.name.trim(),reader:o.reader,exit_reader:o.exit_reader,lock:ds(o),unlock_seconds:U(o.unlock_seconds),require:o.require==="sector"?{...n,sector:U(e),key:r,key_type:s}:o.require,...Object.fromEntries(c),held_open_seconds:U(o.held_open_seconds),unlock_schedule:o.unlock_schedule,lockdown_group:o.lockdown_group,area:o.area.trim(),passback_minutes:U(o.passback_minutes)}),alarm:o.alarm&&(Object.keys(a).length?a:void 0)}}var Je=(o="")=>({type:"number",placeholder:o}),te=class extends ${willUpdate(){if(this.hasUpdated)return;this.was=this.door?l.policy.written.doors?.[this.door]:void 0;let t={require:"issued"};this.form=new _(this,ho(this.door?{name:this.door,...this.was}:t))}get heading(){return this.door?l.doorName(this.door):i("doors.add")}get gateway(){return l.policy.doors.find(({id:t})=>t===this.door)?.gateway}secondsField(){return this.form.text("unlock_seconds",i("door.unlock_seconds"),Je(i("default")))}lockFields(){let{form:t}=this,e=Mt();return d`<div class="columns">
        ${t.select("lock",i("door.lock"),[["",i("door.no_lock")],...e,[le,i("door.mqtt")]])}
        ${this.secondsField()}
        ${t.values.lock===le?[t.text("topic",i("door.topic"),{required:!0}),t.text("unlock_payload",i("door.unlock_payload"),{required:!0}),t.text("lock_payload",i("door.lock_payload"))]:p}
      </div>
      <div>${hr(t.values.lock).map(r=>t.check(r,i(`door.${r}`)))}</div>`}proofFields(){let{form:t}=this,e=de("require",["issued","aes","sector","uid"]);return d`${t.select("require",i("door.require"),e)}
    ${t.values.require==="sector"?d`<div class="columns">
            ${t.text("sector",i("card.sector_label"),{type:"number",required:!0})}
            ${t.select("key",i("card.key"),ro())}
            ${t.select("key_type",i("card.key_type"),["A","B"].map(ze))}
          </div>`:p}`}moreFields(){let{form:t}=this,e=["",i("none")],r=this.gateway?[]:mr,s=[e,...Rt()];return d`<details>
        <summary>${i("door.inputs")}</summary>
        <div class="stack">
          ${r.map(n=>[t.select(n,i(`door.${n}`),s),t.values[n]?t.check(`${n}_invert`,i("door.invert")):p])}
          ${t.text("held_open_seconds",i("door.held_open_seconds"),Je("30"))}
        </div>
      </details>
      <details>
        <summary>${i("door.more")}</summary>
        <div class="stack">
          ${t.select("unlock_schedule",i("door.unlock_schedule"),[e,...qt()])}
          ${t.checks("lockdown_group",i("door.lockdown_group"),j())}
          ${this.gateway?p:t.checks("exit_reader",i("door.exit_reader"),z())}
          <div class="columns">
            ${t.text("area",i("door.area"),{placeholder:"inside"})}
            ${t.text("passback_minutes",i("door.passback_minutes"),Je())}
          </div>
          ${t.check("alarm",i("door.alarm"))}
          <div class="columns" ?hidden=${!t.values.alarm}>
            ${t.text("alarm_denials",i("door.alarm_denials"),Je("5"))}
            ${t.text("alarm_seconds",i("door.alarm_seconds"),Je("60"))}
          </div>
        </div>
      </details>`}body(){let{form:t,gateway:e}=this,r=e?[d`<small>${i("gateway.wiring",{gateway:e})}</small>`,this.secondsField()]:[t.checks("reader",i("readers"),z()),this.lockFields()];return d`${t.text("name",i("name"),{required:!0})} ${r}
    ${this.proofFields()}${this.moreFields()}`}extraButton(){let{door:t}=this;return t?h(i("delete"),()=>this.delete(t),"plain danger"):p}async delete(t){let e=i("door.delete_question",{door:this.heading}),r=()=>l.edit([{path:["doors",t],was:this.was},...Tt("doors",t)]);await x(this,i("delete"),e,r)&&this.finish()}async save(){let{initial:t,values:e}=this.form,r=this.was??{},s=fr(e,r);await l.edit(this.door?St(["doors",this.door],r,fr(t,r),s):[{path:["doors",await l.freeId("doors",e.name)],value:s}]),this.finish()}};te=m([f("tapgate-door-dialog")],te);var fo=3,ue=(o,t="")=>d`<span class="chip ${t}">${o}</span>`,Pe=class extends w{firstUpdated(){this.refresh()}heard(t){(t.policy||t.logged?.includes(this.door.id))&&this.refresh()}refresh(){let t=["access_granted","access_denied"].map(e=>l.run("get_log",{door:this.door.id,event_type:e,limit:fo}));return this.load(Promise.all(t),e=>{let r=e.flatMap(s=>s.records);r.sort((s,n)=>Date.parse(n.time)-Date.parse(s.time)||n.seq-s.seq),this.records=r.slice(0,fo)})}setMode(t){return l.run("set_door_mode",{door:this.door.id,mode:t})}controls(t){let{id:e,name:r,can_hold:s}=this.door,n=(u,g,k="")=>{let y=i(`door.${u}_question`,{door:r}),A=()=>x(this,i(`door.${u}`),y,()=>this.setMode(g));return h(i(`door.${u}`),A,k,r)},a=(u,g)=>h(i(`door.${u}`),()=>this.attempt(g),"primary",r),c=n("lock_down","lockdown","danger");return t==="lockdown"?a("end_lockdown",()=>this.setMode("normal")):t==="held_unlocked"?[a("end_hold",()=>this.setMode("normal")),c]:[a("unlock",()=>l.run("unlock",{door:e})),s?n("hold","held_unlocked"):p,c]}lockState(){let{gateway:t}=this.door;if(t)return ue(i("gateway.name",{gateway:t}));let e=l.policy.written.doors?.[this.door.id]?.lock;if(!e?.entity)return ue(i(e?"door.no_feedback":"door.no_lock"));let r=l.hass.states[e.entity]?.state??"unavailable";(r==="on"||r==="off")&&(r=r==="on"!=!!e.invert?"unlocked":"locked");let s=r==="unavailable"||r==="jammed";return ue(E("lock",r),s?"bad":r==="locked"?"good":"warn")}render(){let{door:t,records:e}=this,r=l.status.doors.find(c=>c.door===t.id),s=r?.mode??(t.gateway?"unreachable":"off"),n=t.readers.filter(c=>!l.reader(c)?.online),a=()=>new te().show(this,{door:t.id});return d`<section class="card stack" aria-label=${t.name}>
      <div class="row">
        <h3 class="grow">${t.name}</h3>
        ${h(i("settings"),a,"plain",t.name)}
      </div>
      <div class="row" role="status">
        ${this.lockState()}
        ${s==="normal"?p:ue(E("mode",s),s==="held_unlocked"?"warn":"bad")}
        ${r?.open==null?p:r.open?ue(i("door.open"),"warn"):ue(i("door.closed"))}
        ${n.map(c=>ue(i("door.reader_offline",{reader:l.reader(c)?.name??c}),"bad"))}
      </div>
      <div class="row">${r?.mode?this.controls(s):p}</div>
      ${this.failure}
      <ul>
        ${e?.map(c=>Ae(this,c,!1))}
        ${e?.length===0?d`<li class="record muted">${i("door.no_taps")}</li>`:p}
      </ul>
    </section>`}};m([T({attribute:!1})],Pe.prototype,"door",2),m([v()],Pe.prototype,"records",2),Pe=m([f("tapgate-door-card")],Pe);var Ze=class extends w{constructor(){super(...arguments);this.guiding=l.policy.readable&&!l.policy.doors.length}lockDown(){return x(this,i("doors.lock_down_all"),i("doors.lock_down_all_question"),()=>l.run("set_door_mode",{mode:"lockdown"}))}reader(e){let r=e.online?e.present?"present":"online":"offline";return d`<li class="record">
      <span class="dot ${e.online?"good":"bad"}"></span>
      <div class="grow">${e.name}<small>${e.why_offline??e.model}</small></div>
      <span class="muted">${i(`reader.${r}`)}</span>
    </li>`}gateway({gateway:e,online:r,up_to_date:s}){let n=r?s?"reader.online":"gateway.updating":"reader.offline";return d`<li class="record">
      <span class="dot ${r?"good":"bad"}"></span>
      <div class="grow">${i("gateway.name",{gateway:e})}</div>
      <span class="muted">${i(n)}</span>
    </li>`}render(){if(this.guiding)return d`<tapgate-guide @done=${()=>this.guiding=!1}></tapgate-guide>`;let{policy:e,status:r}=l;return d`<div class="row">
        <h2 class="grow">${i("tab.doors")}</h2>
        ${e.doors.length>1?h(i("doors.lock_down_all"),()=>this.lockDown(),"danger"):p}
        ${h(i("doors.add"),()=>new te().show(this),"primary")}
      </div>
      <div class="cards">
        ${kt(e.doors,s=>s.id,s=>d`<tapgate-door-card .door=${s}></tapgate-door-card>`)}
      </div>
      ${r.inside.map(s=>d`<p class="muted">${i("doors.inside",s)}</p>`)}
      <section class="card">
        <div class="row">
          <h3 class="grow">${i("readers")}</h3>
          <a href="/config/integrations/integration/tapgate" @click=${Te}
            >${i("reader.add")}</a
          >
        </div>
        <ul>
          ${r.gateways.map(s=>this.gateway(s))}
          ${r.readers.map(s=>this.reader(s))}
        </ul>
      </section>`}};m([v()],Ze.prototype,"guiding",2),Ze=m([f("tapgate-doors")],Ze);var Lt=class extends w{constructor(){super(...arguments);this.form=new _(this,{name:"",key:""})}add(e){e.preventDefault(),this.attempt(async()=>{await l.ask("add_key",this.form.values),this.form.set(this.form.initial)})}row(e){let r=()=>x(this,i("remove"),i("keys.remove_question",{name:e}),()=>l.ask("remove_key",{name:e}));return d`<li class="row">
      <span class="grow">${e}</span>${h(i("remove"),r,"plain",e)}
    </li>`}render(){return d`<form class="card stack" @submit=${this.add}>
      <div>
        <h3>${i("keys.named")}</h3>
        <small>${i("keys.named_hint")}</small>
      </div>
      <ul>
        ${l.policy.keys.map(e=>this.row(e))}
      </ul>
      <div class="columns pairs">
        ${this.form.text("name",i("name"),{required:!0})}
        ${this.form.text("key",i("keys.secret"),{type:"password",required:!0})}
      </div>
      ${this.failure}
      <div><button>${i("keys.add")}</button></div>
    </form>`}};Lt=m([f("tapgate-named-keys")],Lt);var me=class extends ${constructor(){super(...arguments);this.form=new _(this,{file:null,passphrase:""})}get heading(){return i("backup.restore")}get saveLabel(){return i(this.opened?"backup.replace":"backup.open")}get dangerous(){return!!this.opened}body(){if(!this.opened)return d`${this.form.file("file",i("file"))}
      ${this.form.text("passphrase",i("passphrase"),{type:"password",required:!0})}`;let{time:e,missing_readers:r,replaces_site_key:s,...n}=this.opened.summary,a=c=>d`<p class="alert warning">${c}</p>`;return d`<p role="status">${i("backup.summary",{...n,time:xt(e)})}</p>
      ${a(i("backup.warning"))}
      ${s?a(i("site_key.replace_warning")):p}
      ${r.length?a(i("backup.missing_readers",{readers:M(r)})):p}`}async save(){if(this.opened)return await l.ask("restore",{...this.opened.fields,apply:!0}),this.finish();let{file:e,passphrase:r}=this.form.values,s={file:await be(e),passphrase:r};this.opened={summary:await l.ask("restore",s),fields:s}}};m([v()],me.prototype,"opened",2),me=m([f("tapgate-restore-dialog")],me);var re=class extends ${constructor(){super(...arguments);this.purpose="";this.seal=async()=>{};this.form=new _(this,{passphrase:"",again:""})}get heading(){return this.purpose}get saveLabel(){return i("download")}body(){let e={type:"password",required:!0};return d`${this.form.text("passphrase",i("passphrase"),{...e,hint:i("passphrase.hint")})}
    ${this.form.text("again",i("passphrase.again"),e)}`}async save(){let{passphrase:e,again:r}=this.form.values;if(e!==r)throw new Error(i("passphrase.differ"));await this.seal(e),this.finish()}};re=m([f("tapgate-seal-dialog")],re);var Ce=class extends ${constructor(){super(...arguments);this.form=new _(this,{file:null,passphrase:""})}get heading(){return i("site_key.import")}get saveLabel(){return i("import")}body(){return d`${this.form.file("file",i("file"))}
    ${this.form.text("passphrase",i("passphrase"),{type:"password",required:!0})}`}async save(){let{file:e,passphrase:r}=this.form.values,s={export:await be(e),passphrase:r};try{await l.run("import_site_key",s)}catch(n){if(!$t(n,"needs_confirmation"))throw n;let a=()=>l.run("import_site_key",{...s,confirm:!0});if(!await x(this,i("site_key.replace"),i("site_key.replace_warning"),a))return}this.finish()}};Ce=m([f("tapgate-key-import-dialog")],Ce);var Xe=class extends w{firstUpdated(){this.refresh()}heard(t){t.logged?.includes(null)&&this.refresh()}refresh(){let t=l.run("get_site_key");this.load(t,({versions:e})=>this.versions=e)}export(){let t=async e=>{let{content:r}=await l.run("export_site_key",{passphrase:e});$e("tapgate-site-key.txt",r)};return new re().show(this,{purpose:i("site_key.export"),seal:t})}rotate(){return x(this,i("site_key.rotate"),i("site_key.rotate_question"),()=>l.run("rotate_site_key"))}row({version:t,retired:e,fingerprint:r,cards:s},n){let a=i("site_key.version",{version:t}),c=()=>x(this,i("site_key.retire"),i("site_key.retire_question",{cards:s}),()=>l.run("retire_site_key",{version:t,confirm:!0}));return d`<li class="record">
      <div class="grow">${a}<small>${i("site_key.about",{cards:s,fingerprint:r})}</small></div>
      ${n?d`<span class="chip good">${i("site_key.current")}</span>`:e?d`<span class="chip">${i("site_key.retired")}</span>`:h(i("site_key.retire"),c,"plain danger",a)}
    </li>`}render(){let{versions:t=[]}=this;return d`<section class="card stack">
      <div>
        <h3>${i("site_key.title")}</h3>
        <small>${i("site_key.hint")}</small>
      </div>
      <ul>
        ${t.map(e=>this.row(e,e===t.at(-1)))}
      </ul>
      ${this.versions?.length===0?d`<p class="muted">${i("site_key.none")}</p>`:p}
      ${this.failure}
      <div class="row">
        ${t.length?[h(i("export"),()=>this.export()),h(i("site_key.rotate"),()=>this.rotate())]:p}
        ${h(i("import"),()=>new Ce().show(this))}
      </div>
    </section>`}};m([v()],Xe.prototype,"versions",2),Xe=m([f("tapgate-site-key")],Xe);var et=class extends w{constructor(){super(...arguments);this.restored=!1}backUp(){let e=async r=>$e(`tapgate-${We()}.backup`,await l.ask("backup",{passphrase:r}));return new re().show(this,{purpose:i("backup.make"),seal:e})}async restore(){this.restored=await new me().show(this)}render(){return d`<div class="row"><h2>${i("keys.title")}</h2></div>
      <div class="cards">
        <tapgate-site-key></tapgate-site-key>
        <tapgate-named-keys></tapgate-named-keys>
      </div>
      <section class="card stack">
        <div>
          <h3>${i("backup.title")}</h3>
          <small>${i("backup.hint")}</small>
        </div>
        ${this.restored?d`<p class="alert success" role="status">${i("event.backup_restored")}</p>`:p}
        <div class="row">
          ${h(i("backup.make"),()=>this.backUp(),"primary")}
          ${h(i("backup.restore"),()=>this.restore())}
        </div>
      </section>`}};m([v()],et.prototype,"restored",2),et=m([f("tapgate-keys")],et);var ls={clock_untrusted:"trust_clock",log_damaged:"acknowledge_damage",weak_door:"dismiss_notice"},Dt=class extends w{problem(t){let e=ls[t.code],r=bt(t,"exceptions","message")||t.message,s=t.translation_placeholders?.door,n=bt(t,"issues","title")||r,a=u=>x(this,i(`remedy.${u}`),r,()=>l.run(u,s?{door:s}:{})),c=t.severity==="error";return d`<details class="alert ${c?"error":"warning"}" ?open=${c}>
      <summary>${n}${s?` · ${l.doorName(s)}`:""}</summary>
      <p>${r}</p>
      ${e?h(i(`remedy.${e}`),()=>a(e)):p}
    </details>`}render(){let{policy:t,status:e}=l;if(!l.hass.connected)return d`<p class="alert warning" role="status">${i("problem.stale")}</p>`;let r=t.doors.length>0&&!e.doors.length;return d`
      ${t.readable?p:d`<p class="alert error">${i("problem.unreadable")}</p>`}
      ${r?d`<p class="alert error">${i("problem.doors_off")}</p>`:p}
      ${e.problems.map(s=>this.problem(s))}
    `}};Dt=m([f("tapgate-problems")],Dt);var L=class extends ${constructor(){super(...arguments);this.person="";this.added=!1}get heading(){return i("tap.heading",{name:B(this.person)})}body(){return this.added?d`<p class="alert success" role="status">${i("tap.done")}</p>`:d`<tapgate-tap
          .person=${this.person}
          @added=${()=>this.added=!0}
        ></tapgate-tap>`}};m([v()],L.prototype,"added",2),L=m([f("tapgate-tap-dialog")],L);var qe=class extends ${constructor(){super(...arguments);this.form=new _(this,{name:"",doors:l.policy.doors.length===1?l.policy.doors.map(e=>e.id):[],until:Et(We()),uses:""})}get heading(){return i("guest.title")}get saveLabel(){return i("guest.save")}body(){let{form:e}=this;return d`${e.text("name",i("name"),{required:!0})}
      ${e.checks("doors",i("tab.doors"),X())}
      <div class="columns">
        ${e.text("until",i("field.valid_until"),{type:"date",required:!0})}
        ${e.text("uses",i("field.max_uses"),{type:"number",placeholder:i("guest.no_limit")})}
      </div>`}async save(){let{name:e,doors:r,until:s,uses:n}=this.form.values;if(!r.length)throw new Error(i("error.no_door"));if(s<We())throw new Error(i("guest.in_the_past"));let a=await l.freeId("people",e),c=S({name:e.trim(),valid_until:s,max_uses:U(n)});await l.edit([{path:["people",a],value:c},ke({people:[a],doors:r})]),this.thenShow(new L,{person:a}),this.finish()}};qe=m([f("tapgate-guest-dialog")],qe);var gr=100;function yr(o){return typeof o=="boolean"?i(o?"yes":"no"):Array.isArray(o)?M(o):String(o??i("none"))}function cs(o){let t=r=>`${E("field",r)}: `,e=Object.keys(o).filter(r=>r!=="id"&&r!=="name");return o.fields?o.fields.map(r=>`${t(r.field)}${yr(r.old)} → ${yr(r.new)}`):e.map(r=>t(r)+yr(o[r]))}var he=class extends ${constructor(){super(...arguments);this.form=new _(this,{file:null,card_format:"",date_order:"",remove_missing:!1},()=>this.shown=void 0)}get heading(){return i("import.title")}get saveLabel(){return i(this.shown?"import.apply":"import.preview")}get dangerous(){return!!this.shown?.preview.removed.length}section(e,r){if(!r.length)return p;let s=r.length;return d`<details open>
      <summary>${i(`import.${e}`,{count:s})}</summary>
      <ul>
        ${r.slice(0,gr).map(n=>d`<li class="record">
              <div>${n.name}<small>${cs(n).join(" · ")}</small></div>
            </li>`)}
      </ul>
      ${s>gr?d`<small>${i("and_more",{count:s-gr})}</small>`:p}
    </details>`}preview(e){let{added:r,changed:s,removed:n,unchanged:a,ignored_columns:c}=e,u={added:r.length,changed:s.length,removed:n.length};return d`<p class="alert ${n.length?"warning":""}" role="status">
        ${i("import.summary",{...u,unchanged:a})}
        ${c.length?i("import.ignored",{columns:M(c)}):""}
      </p>
      ${["removed","added","changed"].map(g=>this.section(g,e[g]))}`}body(){let{form:e}=this,r=s=>e.select(s,i(`import.${s}`),[["",i("import.detect")],...de(s,je(s))]);return d`<small>${i("import.hint")}</small>
      ${e.file("file",i("import.file"),".csv,.tsv,.txt")}
      <div class="columns">${r("card_format")}${r("date_order")}</div>
      ${e.check("remove_missing",i("import.remove_missing"))}
      ${this.shown?this.preview(this.shown.preview):p}`}async save(){let{shown:e}=this;if(e){this.shown=void 0;let g={...e.fields,apply:!0};return await l.ask("run",{action:"import_people",fields:g,revision:e.revision}),this.finish()}let r=this.form.values,{file:s,...n}=r,a={...S(n),csv:await be(s)},{revision:c}=await l.ask("people_revision"),u=await l.run("import_people",a);r===this.form.values&&(this.shown={preview:u,fields:a,revision:c})}};m([v()],he.prototype,"shown",2),he=m([f("tapgate-import-dialog")],he);var tt=class extends w{constructor(){super(...arguments);this.form=new _(this,{card:""})}offer(e,r){let s=e==="add_card"?{card:r,person:this.person.id}:{card:r},n=i(`cards.${e}`),a=i(`cards.${e}_question`,{card:r});return h(n,()=>x(this,n,a,()=>l.run(e,s)),"plain",r)}row(e,r){let s=r==="revoked"||r==="blocked";return d`<li class="row">
      <code>${e}</code>
      ${r?d`<span class="chip ${r==="issued"?"good":"bad"}">${i(`standing.${r}`)}</span>`:p}
      <span class="grow"></span>
      <span>
        ${this.offer(r==="lost"?"add_card":s?"unblock_card":"mark_card_lost",e)}
        ${r==="issued"?this.offer("revoke_card",e):p}
        ${this.offer("remove_card",e)}
      </span>
    </li>`}addTyped(){return this.attempt(async()=>{await l.run("add_card",{person:this.person.id,...this.form.values}),this.form.set({card:""})})}onKey(e){e.key==="Enter"&&(e.preventDefault(),this.addTyped())}render(){let{id:e,cards:r,lost_cards:s,standings:n}=this.person;return d`<fieldset class="stack boxed">
      <legend>${i("field.cards")}</legend>
      <ul>
        ${r.map(a=>this.row(a,n[a]))}
        ${s.map(a=>this.row(a,"lost"))}
      </ul>
      <div class="row bottom">
        <div class="grow" @keydown=${this.onKey}>${this.form.text("card",i("cards.number"))}</div>
        ${this.form.values.card?h(i("add"),()=>this.addTyped(),"primary"):h(i("cards.by_tap"),()=>new L().show(this,{person:e}))}
      </div>
      ${this.failure}
    </fieldset>`}};m([T({attribute:!1})],tt.prototype,"person",2),tt=m([f("tapgate-person-cards")],tt);function ps(o){let[t="",e=""]=o?.valid_from?.split(" ")??[],[r="",s=""]=o?.valid_until?.split(" ")??[];return{name:o?.name??"",groups:o?.groups??[],new_groups:"",from_day:t,from_time:e,until_day:r,until_time:s,max_uses:String(o?.max_uses??""),disabled:o?.disabled??!1}}function go(o){return S({name:o.name.trim(),groups:[...new Set([...o.groups,...Zr(o.new_groups)])],valid_from:`${o.from_day} ${o.from_time}`.trim(),valid_until:`${o.until_day} ${o.until_time}`.trim(),max_uses:U(o.max_uses),disabled:o.disabled})}var fe=class extends ${constructor(){super(...arguments);this.was={}}willUpdate(){this.hasUpdated||(this.was=this.person?.written??{},this.form=new _(this,ps(this.person)))}heard(e){!this.person||!(e.policy||e.logged)||l.ask("people",{ids:[this.person.id]}).then(({people:r})=>{this.person=r[0]??this.person,this.requestUpdate()}).catch(()=>{})}get heading(){return this.person?.name??i("people.add")}uses({id:e,name:r,uses:s,max_uses:n}){let a=i("person.reset_uses_question",{name:r}),c=()=>x(this,i("person.reset_uses"),a,()=>l.run("reset_uses",{person:e}));return n===null||!s?p:d`<div class="row">
      <small>${i("person.uses",{uses:s})}</small>${h(i("person.reset_uses"),c,"plain")}
    </div>`}body(){let{form:e,person:r}=this,{from_day:s,from_time:n,until_day:a,until_time:c,max_uses:u}=e.initial,g=k=>({type:"date",required:!!k});return d`${e.text("name",i("name"),{required:!0})}
      ${e.checks("groups",i("groups"),j())}
      ${e.text("new_groups",i("person.new_groups"))}
      ${r?d`<tapgate-person-cards .person=${r}></tapgate-person-cards>`:p}
      <details ?open=${!!(s||n||a||c||u)}>
        <summary>${i("person.limits")}</summary>
        <div class="columns pairs">
          ${e.text("from_day",i("field.valid_from"),g(e.values.from_time))}
          ${e.text("from_time",i("person.from_time"),{type:"time"})}
          ${e.text("until_day",i("field.valid_until"),g(e.values.until_time))}
          ${e.text("until_time",i("person.until_time"),{type:"time"})}
          ${e.text("max_uses",i("field.max_uses"),{type:"number"})}
          ${r?this.uses(r):p}
        </div>
      </details>
      ${e.check("disabled",i("person.disabled"))}`}extraButton(){let{person:e}=this;return e?h(i("delete"),()=>this.delete(e),"plain danger"):p}async delete({id:e,name:r,written:s}){let n=()=>l.edit([{path:["people",e],was:s},...Tt("people",e)]);await x(this,i("delete"),i("person.delete_question",{name:r}),n)&&this.finish()}async save(){let{initial:e,values:r}=this.form,s=go(r);if(this.person)await l.edit(St(["people",this.person.id],this.was,go(e),s));else{let n=await l.freeId("people",r.name);await l.edit([{path:["people",n],value:s}]),this.thenShow(new L,{person:n})}this.finish()}};fe=m([f("tapgate-person-dialog")],fe);var yo=50,rt=class extends w{constructor(){super(...arguments);this.offset=0;this.form=new _(this,{search:"",group:""},()=>this.turnTo(0))}firstUpdated(){this.turnTo(0)}heard(e){e.policy&&this.turnTo(this.offset)}turnTo(e){let r=l.ask("people",{...S(this.form.values),offset:e,limit:yo});this.load(r,s=>{if(e&&!s.people.length)return this.turnTo(0);this.offset=e,this.page=s})}async export(){let{content:e}=await l.run("export_people");$e("tapgate-people.csv",e)}row(e){let r=e.valid_until&&i("person.until",{time:e.valid_until}),s=[M(e.groups),r].filter(Boolean).join(" · ");return d`<li>
      <button class="line" @click=${()=>new fe().show(this,{person:e})}>
        <span class="grow">${e.name}<small>${s}</small></span>
        ${e.state?d`<span class="chip bad">${E("reason",e.state)}</span>`:p}
        ${e.cards.length?d`<code class="muted wide-only"
                >${e.cards[0]}${e.cards[1]?" …":""}</code
              >`:d`<span class="chip warn">${i("person.no_card")}</span>`}
      </button>
    </li>`}pager({total:e,people:r}){let{offset:s}=this,n=s+r.length;return e?d`<div class="row end">
      <span class="muted" role="status"
        >${i("people.range",{first:s+1,last:n,total:e})}</span
      >
      ${s?h(i("back"),()=>this.turnTo(s-yo)):p}
      ${n<e?h(i("next"),()=>this.turnTo(n)):p}
    </div>`:d`<p class="empty">
        ${i(l.policy.people?"people.no_match":"people.empty")}
      </p>`}render(){let{form:e,page:r}=this;return d`<div class="row">
        <h2 class="grow">${i("tab.people")}</h2>
        <div class="row toolbar">
          ${h(i("import"),()=>new he().show(this))}
          ${h(i("export"),()=>this.attempt(()=>this.export()))}
          ${h(i("guest.title"),()=>new qe().show(this))}
          ${h(i("people.add"),()=>new fe().show(this),"primary")}
        </div>
      </div>
      ${this.failure}
      <section class="card stack">
        <div class="columns">
          ${e.text("search",i("search"),{type:"search",placeholder:i("people.search_hint")})}
          ${e.select("group",i("group"),[["",i("all")],...j()])}
        </div>
        <ul>
          ${r?.people.map(s=>this.row(s))}
        </ul>
        ${r?this.pager(r):p}
      </section>`}};m([v()],rt.prototype,"page",2),rt=m([f("tapgate-people")],rt);var ot=["mon","tue","wed","thu","fri","sat","sun","holiday"];function vo(o){let t=e=>String(e).padStart(2,"0");return`${t(Math.floor(o/60))}:${t(o%60)}`}function st(o=[]){return o.map(([t,e])=>`${vo(t)}-${vo(e>1440?e-1440:e)}`).join(", ")}function it(o){return[...o.matchAll(/(\d\d?):(\d\d) ?[-\u2010-\u2015] ?(\d\d?):(\d\d)/g)].map(t=>{let e=r=>Number(t[r])*60+Number(t[r+1]);return[e(1),e(3)+(e(3)<e(1)?1440:0)]})}function _o(o,[t,e]){return o.flatMap(([r,s])=>[[r,Math.min(s,t)],[Math.max(r,e),s]]).filter(([r,s])=>r<s&&r<1440)}function wo(o,t){let e=[];for(let[r,s]of[...o,t].sort((n,a)=>n[0]-a[0])){let n=e.at(-1);n&&r<=n[1]&&(s<=1440||s-n[0]<1440)?n[1]=Math.max(n[1],s):e.push([r,s])}return e}function vr(o){return ot.map((t,e)=>st(o?.spans[e]))}function _r(o){let t=[];for(let e of Object.keys(o?.spans??{}).filter(r=>r.includes("-")).sort()){let r=st(o?.spans[e]),s=t.at(-1);s&&Et(s.last)===e&&!e.endsWith("-01-01")&&s.times===r?s.last=e:t.push({first:e,last:e,times:r})}return t}function wr(o,t){return t&&t!==o?`${o}..${t}`:o}function ko(o,t){let e=[];return ot.forEach((s,n)=>{let a=o[n]?.trim()??"",c=e.at(-1);c?.times===a&&s!=="holiday"?c.last=t(s):e.push({first:t(s),last:"",times:a})}),e.filter(s=>s.times).map(({first:s,last:n,times:a})=>`${s}${n&&`-${n}`} ${a}`)}function bo(o,t){let e=t.map(({first:r,last:s,times:n})=>`${wr(r,s)} ${n.trim()||"closed"}`);return[...ko(o,r=>r),...e]}function Ft(o){let t=_r(o).length,e=ko(vr(o),r=>i(`day.${r}`));return t&&e.push(i("schedule.exception_count",{count:t})),e.join(" · ")||i("schedule.never")}var It=class extends w{constructor(){super(...arguments);this.form=new _(this,{first:"",last:"",yearly:!1})}change(e){let r=l.policy.written.holidays;return l.edit([{path:["holidays"],was:r,value:e(C(r))}])}add(e){e.preventDefault();let{first:r,last:s,yearly:n}=this.form.values,a=n?`yearly ${r.slice(5)}`:wr(r,s);this.attempt(async()=>{await this.change(c=>[...new Set([...c,a])].sort()),this.form.set(this.form.initial)})}row(e){let r=e.match(/^yearly (\d\d-\d\d)$/i)?.[1],s=r?i("holidays.every_year",{day:At(`2028-${r}`)}):e.replace(".."," – "),n=()=>x(this,i("remove"),i("holidays.remove_question",{days:s}),()=>this.change(a=>a.filter(c=>c!==e)));return d`<li class="row">
      <span class="grow">${s}</span>${h(i("remove"),n,"plain",s)}
    </li>`}render(){let{form:e}=this;return d`<form class="card stack" @submit=${this.add}>
      <div>
        <h3>${i("section.holidays")}</h3>
        <small>${i("holidays.hint")}</small>
      </div>
      <ul>
        ${C(l.policy.written.holidays).map(r=>this.row(r))}
      </ul>
      <div class="columns pairs">
        ${e.text("first",i("first_day"),{type:"date",required:!0})}
        <div ?hidden=${e.values.yearly}>
          ${e.text("last",i("last_day"),{type:"date"})}
        </div>
      </div>
      <div class="row">
        <div class="grow">${e.check("yearly",i("holidays.yearly"))}</div>
        <button>${i("holidays.add")}</button>
      </div>
      ${this.failure}
    </form>`}};It=m([f("tapgate-holidays")],It);function kr({entity:o="",invert:t}){return i(t?"rule.while_off":"rule.while_on",{entity:lr(o)})}function us(o){return{name:String(o?.name??""),groups:R(o?.groups),people:R(o?.people),doors:R(o?.doors),schedule:String(o?.schedule??""),when:C(o?.when).map((t,e)=>String(e)),entity:"",invert:!1}}var ge=class extends ${constructor(){super(...arguments);this.was=l.policy.written.rules}willUpdate(){this.hasUpdated||(this.form=new _(this,us(this.rule)))}get heading(){return i(this.rule?"rule.edit":"rule.add")}pick({detail:e}){this.form.set({people:[...new Set([...this.form.values.people,e.id])]})}body(){let{form:e}=this,r=[...new Set([...e.initial.people,...e.values.people])],s=C(this.rule?.when).map((n,a)=>[String(a),kr(n)]);return d`${e.text("name",i("rule.name"))}
      ${e.checks("groups",i("groups"),j())}
      ${r.length?e.checks("people",i("tab.people"),r.map(n=>[n,B(n)])):p}
      <details>
        <summary>${i("rule.add_person")}</summary>
        <tapgate-person-picker @pick=${this.pick}></tapgate-person-picker>
      </details>
      ${e.checks("doors",i("tab.doors"),X())}
      ${e.select("schedule",i("rule.schedule"),[["",i("rule.always")],...qt()])}
      ${s.length?e.checks("when",i("rule.conditions"),s):p}
      ${e.select("entity",i("rule.add_condition"),[["",i("none")],...Rt()])}
      ${e.values.entity?e.check("invert",i("rule.invert")):p}`}extraButton(){return this.rule?h(i("delete"),()=>this.delete(),"plain danger"):p}putInstead(...e){let r=C(this.was).flatMap(s=>s===this.rule?e:[s]);return l.edit([{path:["rules"],was:this.was,value:r}])}async delete(){let e=()=>this.putInstead();await x(this,i("delete"),i("rule.delete_question"),e)&&this.finish()}async save(){let{name:e,entity:r,invert:s,when:n,...a}=this.form.values;if(!a.groups.length&&!a.people.length)throw new Error(i("rule.nobody"));if(!a.doors.length)throw new Error(i("error.no_door"));let c=C(this.rule?.when).filter((k,y)=>n.includes(String(y))),u=r?[S({entity:r,invert:s})]:[],g=S({name:e.trim(),...a,when:[...c,...u]});await(this.rule?this.putInstead(g):l.edit([ke(g)])),this.finish()}};ge=m([f("tapgate-rule-dialog")],ge);var Bt=30,$o=6,nt=class extends w{constructor(){super(...arguments);this.days=[]}cellAt(e){let r=[...this.querySelectorAll(".track")].map(u=>u.getBoundingClientRect()),s=Math.max(0,r.filter(u=>u.top<=e.clientY).length-1),{left:n,width:a}=r[s],c=Math.floor((e.clientX-n)/a*1440/Bt)*Bt;return{day:s,minute:Math.min(Math.max(c,0),1440-Bt)}}begin(e){let r=this.cellAt(e),s=([n,a])=>n<=r.minute&&r.minute<a;this.drag={from:r,days:this.days,erasing:it(this.days[r.day]??"").some(s)},e.currentTarget.setPointerCapture(e.pointerId),this.move(e)}move(e){if(!this.drag)return;let{from:r,days:s,erasing:n}=this.drag,a=this.cellAt(e),c=[Math.min(r.minute,a.minute),Math.max(r.minute,a.minute)+Bt],u=(g,k)=>(k-r.day)*(k-a.day)>0?g:st((n?_o:wo)(it(g),c));this.tell("days",s.map(u))}abandon(){this.drag&&this.tell("days",this.drag.days),this.drag=void 0}bars(e){let r=(n,a,c)=>{let u={left:`${n/1440*100}%`,width:`${(a-n)/1440*100}%`};return d`<span class=${c} style=${Ut(u)}></span>`};return[(e>$o?[]:it(this.days[(e+$o)%7]??"")).filter(([,n])=>n>1440).map(([,n])=>r(0,n-1440,"tail")),it(this.days[e]??"").map(([n,a])=>r(n,Math.min(a,1440),""))]}typed(e,r){let{value:s}=r.target;this.tell("days",this.days.map((n,a)=>a===e?s:n))}render(){return d`<div class="week">
      <div class="day" aria-hidden="true">
        <div class="scale">${[0,6,12,18,24].map(e=>d`<span>${e}</span>`)}</div>
      </div>
      ${ot.map((e,r)=>d`<div class="day">
            <span>${i(`day.${e}`)}</span>
            <div
              class="track"
              aria-hidden="true"
              @pointerdown=${this.begin}
              @pointermove=${this.move}
              @pointerup=${()=>this.drag=void 0}
              @pointercancel=${this.abandon}
            >
              ${this.bars(r)}
            </div>
            <input
              aria-label=${i(`day.${e}`)}
              placeholder=${i("schedule.closed")}
              .value=${xe(this.days[r]??"")}
              @input=${s=>this.typed(r,s)}
            />
          </div>`)}
    </div>`}};m([T({attribute:!1})],nt.prototype,"days",2),nt=m([f("tapgate-week-grid")],nt);var Q=class extends ${constructor(){super(...arguments);this.days=[];this.exceptions=[];this.form=new _(this,{name:""})}willUpdate(){this.hasUpdated||(this.was=this.schedule&&l.policy.written.schedules?.[this.schedule.id],this.days=vr(this.schedule),this.exceptions=_r(this.schedule).map(e=>new _(this,e)))}get heading(){return this.schedule?.id??i("schedule.add")}exception(e){let r=()=>this.exceptions=this.exceptions.filter(s=>s!==e);return d`<div class="columns">
      ${e.text("first",i("first_day"),{type:"date",required:!0})}
      ${e.text("last",i("last_day"),{type:"date"})}
      ${e.text("times",i("schedule.times"),{placeholder:i("schedule.closed")})}
      <div class="row bottom">${h(i("remove"),r,"plain",e.values.first)}</div>
    </div>`}addException(){this.exceptions=[...this.exceptions,new _(this,{first:"",last:"",times:""})]}body(){return d`${this.schedule?p:this.form.text("name",i("name"),{required:!0})}
      <small>${i("schedule.hint")}</small>
      <tapgate-week-grid
        .days=${this.days}
        @days=${e=>this.days=e.detail}
      ></tapgate-week-grid>
      ${this.exceptions.map(e=>this.exception(e))}
      <div>${h(i("schedule.add_exception"),()=>this.addException())}</div>`}extraButton(){let e=this.schedule?.id;return e?h(i("delete"),()=>this.delete(e),"plain danger"):p}async delete(e){let r=()=>l.edit([{path:["schedules",e],was:this.was}]);await x(this,i("delete"),i("schedule.delete_question",{name:e}),r)&&this.finish()}async save(){let e=this.schedule?.id??this.form.values.name.trim();if(!this.schedule&&l.policy.schedules.some(({id:s})=>s===e))throw new Error(i("schedule.name_taken"));let r=bo(this.days,this.exceptions.map(s=>s.values));await l.edit([{path:["schedules",e],was:this.was,value:r}]),this.finish()}};m([v()],Q.prototype,"days",2),m([v()],Q.prototype,"exceptions",2),Q=m([f("tapgate-schedule-dialog")],Q);var ms=20,Re=class extends w{constructor(){super(...arguments);this.shown=ms;this.form=new _(this,{door:l.policy.doors[0]?.id??"",at:""},()=>this.refresh())}firstUpdated(){this.refresh()}heard(e){e.policy&&this.refresh()}refresh(){let e=l.run("who_can_open",S(this.form.values));this.load(e,({people:r})=>this.people=r)}row({name:e,reason:r,schedules:s}){let n=s.map(a=>Ft(l.policy.schedules.find(c=>c.id===a)));return d`<li class="record">
      <div class="grow">${e}<small>${n.join(" · ")||i("rule.always")}</small></div>
      <span class="chip ${r?"bad":"good"}">
        ${r?E("reason",r):i("who.gets_in")}
      </span>
    </li>`}render(){let{form:e,people:r=[]}=this,s=r.filter(n=>!n.reason).length;return d`<section class="card stack">
      <h3>${i("who.title")}</h3>
      <div class="columns">
        ${e.select("door",i("door"),X())}
        ${e.text("at",i("who.at"),{type:"datetime-local"})}
      </div>
      ${this.failure}
      <small role="status"
        >${this.people&&i("who.count",{granted:s,total:r.length})}</small
      >
      <ul>
        ${r.slice(0,this.shown).map(n=>this.row(n))}
      </ul>
      ${r.length>this.shown?h(i("show_more"),()=>this.shown*=5):p}
    </section>`}};m([v()],Re.prototype,"people",2),m([v()],Re.prototype,"shown",2),Re=m([f("tapgate-who-can-open")],Re);var br=5;function xo(o,t,e){return d`<li>
    <button class="line" @click=${e}>
      <span class="grow">${o}<small>${t}</small></span>
    </button>
  </li>`}var jt=class extends w{rule(t){let e=R(t.people),r=[...R(t.groups),...e.slice(0,br).map(B)];e.length>br&&r.push(i("and_more",{count:e.length-br}));let s=R(t.doors).map(c=>l.doorName(c)),n=[t.name,t.schedule??i("rule.always"),...C(t.when).map(kr)],a=()=>new ge().show(this,{rule:t});return xo(`${M(r)} → ${M(s)}`,n.filter(Boolean).join(" · "),a)}schedule(t){return xo(t.id,Ft(t),()=>new Q().show(this,{schedule:t}))}render(){let{written:t,schedules:e,warnings:r,doors:s}=l.policy,n=C(t.rules);return d`<div class="row">
        <h2 class="grow">${i("tab.rules")}</h2>
        ${h(i("schedule.add"),()=>new Q().show(this))}
        ${h(i("rule.add"),()=>new ge().show(this),"primary")}
      </div>
      ${r.length?d`<details class="alert warning">
              <summary>${i("rules.warnings")}</summary>
              ${r.map(a=>d`<p>${a}</p>`)}
            </details>`:p}
      <div class="cards">
        <div class="stack">
          <section class="card">
            <h3>${i("rules.title")}</h3>
            <ul>
              ${n.map(a=>this.rule(a))}
            </ul>
            ${n.length?p:d`<p class="empty">${i("rules.empty")}</p>`}
          </section>
          <section class="card">
            <h3>${i("section.schedules")}</h3>
            <ul>
              ${e.map(a=>this.schedule(a))}
            </ul>
            ${e.length?p:d`<p class="empty">${i("schedule.empty")}</p>`}
          </section>
          <tapgate-holidays></tapgate-holidays>
        </div>
        ${s.length?d`<tapgate-who-can-open></tapgate-who-can-open>`:p}
      </div>`}};jt=m([f("tapgate-rules")],jt);var Ao=`:focus-visible {
  outline: 2px solid var(--primary-color);
  outline-offset: 1px;
}
button,
input,
select {
  font: inherit;
  color: inherit;
}
button,
::file-selector-button {
  min-height: 40px;
  padding: 0 16px;
  border: var(--line);
  border-radius: 20px;
  background: none;
  color: var(--link);
  font: inherit;
  font-weight: 500;
  cursor: pointer;
}
button:hover {
  background: color-mix(in srgb, var(--primary-color) 10%, transparent);
}
button.plain {
  min-height: 36px;
  padding: 0 8px;
  border: 0;
}
button.danger {
  color: color-mix(in srgb, var(--error-color) 80%, var(--primary-text-color));
}
button.primary {
  border-color: transparent;
  background: var(--ha-color-fill-primary-loud-resting, var(--primary-color));
  color: var(--text-primary-color);
}
button.primary.danger {
  background: var(--error-color);
}
button[aria-busy="true"] {
  opacity: 0.6;
  cursor: progress;
}
button.line {
  display: flex;
  align-items: center;
  gap: 12px;
  width: 100%;
  min-height: 52px;
  padding: 8px 4px 8px 0;
  border-width: 1px 0 0;
  border-radius: 0;
  color: inherit;
  font-weight: inherit;
  text-align: start;
}
button.line::after {
  content: "";
  flex: none;
  width: 7px;
  height: 7px;
  border: solid var(--secondary-text-color);
  border-width: 2px 2px 0 0;
  rotate: 45deg;
}
button.menu {
  display: grid;
  margin: 0 -16px 0 -8px;
  padding: 8px;
  border: 0;
  color: inherit;
}
button.menu svg {
  width: 24px;
  stroke: currentColor;
  stroke-width: 2;
}

.field label > span,
legend {
  display: block;
  margin-bottom: 4px;
  padding: 0;
  color: var(--secondary-text-color);
  font-size: 13px;
}
.field small {
  margin-top: 4px;
}
input:not([type="checkbox"], [type="radio"], [type="file"]),
select {
  width: 100%;
  min-width: 0;
  height: 40px;
  padding: 0 10px;
  border: 1px solid var(--outline-hover-color, var(--divider-color));
  border-radius: 8px;
  background: var(--card-background-color);
}
input[type="file"] {
  max-width: 100%;
}
::file-selector-button {
  margin-inline-end: 12px;
}
fieldset {
  min-width: 0;
  margin: 0;
  padding: 0;
  border: 0;
}
fieldset.row {
  gap: 0 20px;
}
fieldset.boxed {
  padding: 4px 12px 12px;
  border: var(--line);
  border-radius: 12px;
}
fieldset.boxed legend {
  padding: 0 4px;
}
.choice {
  display: flex;
  gap: 10px;
  padding: 6px 0;
  cursor: pointer;
}
.choice input {
  flex: none;
  width: 18px;
  height: 18px;
  margin: 1px 0 0;
  accent-color: var(--primary-color);
}
summary {
  padding: 6px 0;
  font-weight: 500;
  cursor: pointer;
}

.good,
.success {
  --tone: var(--success-color);
}
.warn,
.warning {
  --tone: var(--warning-color);
}
.bad,
.error {
  --tone: var(--error-color);
}
.alert {
  padding: 10px 14px;
  border-radius: 8px;
  background: color-mix(in srgb, var(--tone, var(--info-color)) 16%, var(--surface));
}
.alert[role="alert"] {
  white-space: pre-line;
}
.alert summary {
  padding: 0;
}
details.alert > :not(summary) {
  margin-top: 8px;
}
.chip {
  flex: none;
  max-width: 100%;
  padding: 2px 10px;
  border-radius: 12px;
  font-size: 13px;
  background: color-mix(in srgb, var(--tone, var(--secondary-text-color)) 20%, transparent);
}
.dot {
  flex: none;
  width: 10px;
  height: 10px;
  margin-top: 5px;
  border-radius: 50%;
  background: var(--tone, var(--disabled-text-color));
}
`;var Eo=`:host {
  --line: 1px solid var(--divider-color);
  --surface: var(--ha-card-background, var(--card-background-color));
  /* The theme's own colour is too light for small text on white. */
  --link: color-mix(in srgb, var(--primary-color) 75%, var(--primary-text-color));
  display: block;
  min-height: 100vh;
  background: var(--primary-background-color);
  color: var(--primary-text-color);
  font-family: var(--ha-font-family-body, Roboto, sans-serif);
  font-size: var(--ha-font-size-m, 14px);
  line-height: 1.45;
  overflow-wrap: anywhere;
}
* {
  box-sizing: border-box;
}
[hidden],
ul:not(:has(li)),
div:empty:not(.track),
p:empty {
  display: none !important;
}
h1,
h2,
h3,
p,
ul,
ol,
figure {
  margin: 0;
  padding: 0;
}
h1 {
  font-size: 20px;
  font-weight: 400;
}
h2 {
  font-size: 22px;
  font-weight: 400;
}
h3 {
  font-size: 16px;
  font-weight: 500;
}
h3:focus {
  outline: none;
}
ul {
  list-style: none;
}
a {
  color: var(--link);
}
small {
  display: block;
  font-size: 13px;
}
small,
time,
.muted,
.empty {
  color: var(--secondary-text-color);
}
code {
  font-family: var(--ha-font-family-code, monospace);
  font-size: 0.95em;
}

header {
  position: sticky;
  top: 0;
  z-index: 2;
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  column-gap: 24px;
  padding: 0 16px;
  border-bottom: var(--app-header-border-bottom, var(--line));
  background: var(--app-header-background-color);
  color: var(--app-header-text-color);
}
h1 {
  line-height: calc(var(--header-height, 56px) - 1px);
}
nav {
  display: flex;
  align-self: stretch;
  overflow-x: auto;
}
nav a {
  display: grid;
  place-items: center;
  min-height: 44px;
  padding: 0 16px;
  border-bottom: 2px solid transparent;
  color: inherit;
  font-weight: 500;
  text-decoration: none;
  white-space: nowrap;
  outline-offset: -3px;
}
nav a[aria-current="page"] {
  border-color: currentColor;
}
main {
  max-width: 1120px;
  margin: auto;
  padding: 16px;
}

tapgate-problems,
tapgate-doors,
tapgate-people,
tapgate-rules,
tapgate-activity,
tapgate-card,
tapgate-keys,
tapgate-tap,
tapgate-sector-map {
  display: contents;
}
.stack,
tapgate-person-picker {
  display: flex;
  flex-direction: column;
  gap: 12px;
  min-width: 0;
}
.row {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  gap: 8px;
}
main > * > .row:first-child {
  min-height: 40px;
}
.row.end {
  justify-content: flex-end;
}
.row.bottom {
  align-items: flex-end;
}
.bottom > .grow {
  flex-basis: 120px;
}
.grow {
  flex: 1 1 auto;
  min-width: 0;
}
.columns {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(min(150px, 100%), 1fr));
  gap: 12px;
}
.columns.pairs {
  grid-template-columns: repeat(2, minmax(0, 1fr));
}
.cards {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(min(340px, 100%), 1fr));
  align-items: start;
  gap: 12px;
}
.card {
  padding: 16px;
  border: var(--ha-card-border-width, 1px) solid var(--ha-card-border-color, var(--divider-color));
  border-radius: var(--ha-card-border-radius, 12px);
  background: var(--surface);
  box-shadow: var(--ha-card-box-shadow, none);
}
section.card:not(.stack) > ul {
  margin-top: 8px;
}
.empty {
  padding: 16px 0;
  text-align: center;
}

dialog {
  width: min(560px, 100vw - 16px);
  max-width: none;
  max-height: none;
  padding: 0;
  border: 0;
  border-radius: var(--ha-dialog-border-radius, 24px);
  background: var(--card-background-color);
  color: inherit;
}
dialog:has(.week) {
  width: min(860px, 100vw - 16px);
}
dialog::backdrop {
  background: rgb(0 0 0 / 55%);
}
dialog form {
  display: flex;
  flex-direction: column;
  max-height: calc(100dvh - 32px);
}
dialog h2 {
  padding: 20px 24px 12px;
}
dialog .scrolls {
  overflow-y: auto;
  padding: 4px 24px;
}
dialog .scrolls > * {
  flex-shrink: 0;
}
dialog form > .row {
  padding: 16px 24px;
}

@media (max-width: 700px) {
  nav {
    flex: 1 0 100%;
  }
  nav a {
    flex: 1;
    padding: 0 6px;
  }
  main {
    padding: 12px 8px;
  }
  dialog h2,
  dialog .scrolls,
  dialog form > .row {
    padding-inline: 16px;
  }
  .toolbar {
    flex: 1 0 100%;
    gap: 6px;
  }
  .toolbar button {
    flex: auto;
    padding: 0 8px;
  }
  .wide-only {
    display: none;
  }
}
`;var So=`.record {
  display: flex;
  align-items: flex-start;
  gap: 12px;
  padding: 10px 0;
  border-top: var(--line);
}
.record:last-child {
  padding-bottom: 0;
}
.record > :not(div) {
  flex: none;
}
.record time {
  font-size: 13px;
}
.record .grow button {
  margin-inline-start: -8px;
}

.guide {
  max-width: 560px;
  margin: 16px auto;
}
.steps {
  display: flex;
  gap: 8px;
  list-style: none;
}
.steps li {
  flex: 1;
  padding-top: 6px;
  border-top: 4px solid var(--primary-color);
  color: var(--secondary-text-color);
}
.steps [aria-current="step"] {
  color: inherit;
  font-weight: 500;
}
.steps [aria-current="step"] ~ li {
  border-color: var(--divider-color);
}
.tap {
  display: grid;
  justify-items: center;
  gap: 16px;
  padding: 24px 0 8px;
  text-align: center;
}
.ripple {
  width: 40px;
  height: 40px;
  margin: 12px;
  border-radius: 50%;
  background: var(--primary-color);
  box-shadow: 0 0 0 12px color-mix(in srgb, var(--primary-color) 25%, transparent);
}
@media (prefers-reduced-motion: no-preference) {
  .ripple {
    animation: ripple 1s infinite alternate;
  }
}
@keyframes ripple {
  from {
    box-shadow: none;
  }
}

.week {
  display: grid;
  gap: 4px;
}
.day {
  display: grid;
  grid-template: "name track text" / 60px 1fr 200px;
  align-items: center;
  gap: 2px 10px;
}
.day .track,
.day .scale {
  grid-area: track;
}
.week .day input {
  grid-area: text;
  height: 32px;
}
.track {
  position: relative;
  height: 32px;
  overflow: hidden;
  border-radius: 6px;
  background: linear-gradient(to left, var(--divider-color) 1px, transparent 1px) 0 /
    calc(100% / 24) var(--secondary-background-color);
  cursor: crosshair;
  touch-action: pan-y;
  user-select: none;
}
.track span {
  position: absolute;
  inset-block: 0;
  background: var(--primary-color);
}
.track .tail {
  opacity: 0.45;
}
.scale {
  display: flex;
  justify-content: space-between;
  color: var(--secondary-text-color);
  font-size: 12px;
}
@media (max-width: 700px) {
  .week {
    gap: 10px;
  }
  .day {
    grid-template: "name text" "track track" / 60px 1fr;
  }
}

.bars {
  display: flex;
  gap: 2px;
  height: 96px;
  margin: 8px 0 4px;
  border-bottom: var(--line);
}
.bars div {
  display: flex;
  flex: 1;
  flex-direction: column-reverse;
}
.bars div:hover {
  background: var(--secondary-background-color);
}
.bars span {
  background: var(--tone, var(--primary-color));
}
/* Told apart by more than their colour. */
.bars .bad {
  background-image: repeating-linear-gradient(
    45deg,
    transparent 0 3px,
    rgb(255 255 255 / 35%) 3px 5px
  );
}
.card .cards {
  gap: 16px 32px;
}

.sectors {
  display: grid;
  grid-template-columns: repeat(8, 1fr);
  gap: 6px;
}
@media (max-width: 500px) {
  .sectors {
    grid-template-columns: repeat(4, 1fr);
  }
}
.sectors button {
  padding: 6px 0;
  border-radius: 8px;
  color: inherit;
}
.sectors small {
  font-size: 11px;
  font-weight: 400;
}
.sectors .used {
  background: color-mix(in srgb, var(--primary-color) 22%, transparent);
}
.sectors .shut {
  background: color-mix(in srgb, var(--warning-color) 22%, transparent);
}
.sectors [aria-pressed="true"] {
  box-shadow: inset 0 0 0 2px var(--primary-color);
}
.memory > .muted {
  width: 3ch;
  text-align: end;
}
.memory small code {
  white-space: pre-wrap;
}
`;var Oo={doors:d`<tapgate-doors></tapgate-doors>`,people:d`<tapgate-people></tapgate-people>`,rules:d`<tapgate-rules></tapgate-rules>`,activity:d`<tapgate-activity></tapgate-activity>`,card:d`<tapgate-card></tapgate-card>`,keys:d`<tapgate-keys></tapgate-keys>`},To=Object.keys(Oo),ys=2e3,D=class extends F{constructor(){super(...arguments);this.narrow=!1;this.language="";this.ready=!1;this.error="";this.turn=0;this.reconnected=()=>{this.unsubscribe=void 0,this.subscribe(++this.turn)}}connectedCallback(){super.connectedCallback(),this.hasUpdated&&this.start()}disconnectedCallback(){super.disconnectedCallback(),this.turn++,this.hass.connection.removeEventListener("ready",this.reconnected),this.unsubscribe?.().catch(()=>{}),this.unsubscribe=void 0;for(let e of this.renderRoot.querySelectorAll("dialog"))e.close()}firstUpdated(){this.start()}start(){this.hass.connection.addEventListener("ready",this.reconnected),this.subscribe(++this.turn)}async subscribe(e){if(e!==this.turn)return;let r=s=>{l.receive(s),this.ready=!0};try{let s=await this.hass.connection.subscribeMessage(r,{type:"tapgate/subscribe"},{resubscribe:!1});if(e!==this.turn)return await s();this.unsubscribe=s,this.error=""}catch(s){this.error=i("error.not_running",{cause:He(s)}),setTimeout(()=>this.subscribe(e),ys)}}willUpdate(e){if(!e.has("hass"))return;let r=e.get("hass"),s=l.hass=this.hass;if(this.style.colorScheme=s.themes.darkMode?"dark":"light",r?.language!==s.language||r.locale!==s.locale){let u=()=>this.language=s.language;Qr(s).then(u,u)}((this.ready?Object.values(l.policy.written.doors??{}):[]).map(u=>u?.lock?.entity??"").some(u=>r?.states[u]!==s.states[u])||r?.connected!==s.connected)&&l.receive({})}toggleMenu(){this.dispatchEvent(new Event("hass-toggle-menu",{bubbles:!0,composed:!0}))}render(){if(!this.language)return p;let e=To.find(s=>this.route?.path===`/${s}`)??"doors",r=d`<tapgate-problems></tapgate-problems>${Oo[e]}`;return d`<header>
        ${this.narrow||this.hass.dockedSidebar==="always_hidden"?d`<button class="menu" aria-label=${i("menu")} @click=${this.toggleMenu}>
                <svg viewBox="0 0 24 24"><path d="M3 7h18M3 12h18M3 17h18" /></svg>
              </button>`:p}
        <h1>Tapgate</h1>
        <nav aria-label="Tapgate">
          ${To.map(s=>d`<a
                href="/tapgate/${s}"
                aria-current=${s===e?"page":"false"}
                @click=${Te}
                >${i(`tab.${s}`)}</a
              >`)}
        </nav>
      </header>
      <main class="stack">
        ${this.error?d`<p class="alert error" role="alert">${this.error}</p>`:p}
        ${this.ready?zr(this.language,r):p}
      </main>`}};D.styles=[Eo,Ao,So].map(ct),m([T({attribute:!1})],D.prototype,"hass",2),m([T({attribute:!1})],D.prototype,"route",2),m([T({type:Boolean})],D.prototype,"narrow",2),m([v()],D.prototype,"language",2),m([v()],D.prototype,"ready",2),m([v()],D.prototype,"error",2),D=m([f("tapgate-panel")],D);export{D as Panel};
/*! Bundled license information:

@lit/reactive-element/css-tag.js:
  (**
   * @license
   * Copyright 2019 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

@lit/reactive-element/reactive-element.js:
lit-html/lit-html.js:
lit-element/lit-element.js:
@lit/reactive-element/decorators/custom-element.js:
@lit/reactive-element/decorators/property.js:
@lit/reactive-element/decorators/state.js:
@lit/reactive-element/decorators/event-options.js:
@lit/reactive-element/decorators/base.js:
@lit/reactive-element/decorators/query.js:
@lit/reactive-element/decorators/query-all.js:
@lit/reactive-element/decorators/query-async.js:
@lit/reactive-element/decorators/query-assigned-nodes.js:
lit-html/directive.js:
lit-html/directives/repeat.js:
  (**
   * @license
   * Copyright 2017 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

lit-html/is-server.js:
  (**
   * @license
   * Copyright 2022 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

@lit/reactive-element/decorators/query-assigned-elements.js:
lit-html/directives/keyed.js:
  (**
   * @license
   * Copyright 2021 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

lit-html/directive-helpers.js:
lit-html/directives/live.js:
  (**
   * @license
   * Copyright 2020 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

lit-html/directives/if-defined.js:
lit-html/directives/style-map.js:
  (**
   * @license
   * Copyright 2018 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)
*/
